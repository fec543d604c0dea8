/* Text, numbers, seeds, output files and JSON. */
#include "verify/tests/support.h"

#include <fcntl.h>
#include <sys/stat.h>
#include <unistd.h>

#include "base/decode.h"
#include "base/file.h"
#include "base/folder.h"
#include "base/json.h"
#include "base/json_pages.h"
#include "base/random.h"
#include "base/text.h"

static stg_error error;

static void assert_holds(const char *path, const char *expected)
{
    char *text = NULL;
    assert_ok(stg_text_read(path, 1000, &text, &error));
    assert_string_equal(text, expected);
    free(text);
}

static stg_status put_bytes(const char *path, const char *bytes, size_t size)
{
    stg_output output;
    STG_PROPAGATE(stg_output_open(&output, path, &error));
    fwrite(bytes, 1, size, output.stream);
    return stg_output_commit(&output, &error);
}

#define PUT(path, literal) put_bytes(path, literal, sizeof(literal) - 1)

TEST(every_encoding_gives_one_text)
{
    assert_ok(PUT("utf8", "\uFEFF\u03C1\u00A0\u22121\r\n"));
    assert_ok(PUT("little", "\xFF\xFE\xC1\x03 \0-\0\x31\0\r\0"));
    assert_ok(PUT("big", "\xFE\xFF\x03\xC1\0 \0-\0\x31\0\n"));
    assert_ok(PUT("wide", "\xFF\xFE\0\0\xC1\x03\0\0 \0\0\0-\0\0\0\x31\0\0\0\n\0\0\0"));
    static const char *const paths[] = {"utf8", "little", "big", "wide"};
    for (int i = 0; i < COUNT(paths); i++)
        assert_holds(paths[i], "\u03C1 -1\n");
    assert_ok(PUT("unmarked", "a\0b\0"));
    assert_holds("unmarked", "ab");
    char *text = NULL;
    assert_ok(PUT("cut", "\xFF\xFEx\0y"));
    assert_int_equal(stg_text_read("cut", 1000, &text, &error), STG_BAD_INPUT);
    assert_ok(PUT("binary", "abc\0d"));
    assert_int_equal(stg_text_read("binary", 1000, &text, &error), STG_BAD_INPUT);
}

TEST(numbers_may_be_fractions)
{
    double x[3];
    assert_int_equal(stg_parse_numbers("5/3, -1 / 8,1e1/4", ',', x, 3), 3);
    assert_true(x[0] == 5.0 / 3 && x[1] == -0.125 && x[2] == 2.5);
    static const char *const faulty[] = {"1/0", "0/0", "1/", "/2", "1/2/3", "1/x", "1e300/1e-300"};
    for (int i = 0; i < COUNT(faulty); i++)
        assert_false(stg_parse_number(faulty[i], x));
    json_t *record = stagger_json(0, "exact --left 1,0,2/3 --right 1,0,2/3 --gamma 5/3 --at 1/2");
    assert_near(number_at(record, "e.0"), 1, 4 * DBL_EPSILON); /* p / ((gamma - 1) rho) */
    json_decref(record);
}

static unsigned long first_draw(gsl_rng *random)
{
    const unsigned long drawn = gsl_rng_get(random);
    gsl_rng_free(random);
    return drawn;
}

TEST(seed_0_has_its_own_stream_and_the_others_keep_those_of_gsl)
{
    const gsl_rng_type *const types[] = {gsl_rng_taus2, gsl_rng_mt19937};
    for (int t = 0; t < COUNT(types); t++) {
        const unsigned long of_0 = first_draw(stg_rng_seeded(types[t], 0));
        for (uint32_t seed = 1; seed <= 5000; seed++) {
            gsl_rng *plain = gsl_rng_alloc(types[t]);
            gsl_rng_set(plain, seed);
            const unsigned long expected = first_draw(plain);
            assert_true(first_draw(stg_rng_seeded(types[t], seed)) == expected && expected != of_0);
        }
    }
}

TEST(an_output_follows_links_and_keeps_permissions)
{
    struct stat about;
    assert_ok(stg_make_folders("in/deep", &error));
    assert_true(symlink("in/link", "link") == 0 && symlink("deep/target", "in/link") == 0);
    assert_ok(PUT("link", "first"));
    assert_int_equal(chmod("in/deep/target", 0600), 0);
    assert_ok(PUT("link", "second"));
    assert_holds("in/deep/target", "second");
    assert_true(lstat("link", &about) == 0 && S_ISLNK(about.st_mode));
    assert_true(stat("link", &about) == 0 && (about.st_mode & 0777) == 0600);

    assert_ok(stg_output_probe("link", &error));
    assert_holds("link", "second");
    assert_int_equal(symlink("loop", "loop"), 0);
    assert_int_equal(PUT("loop", "x"), STG_BAD_INPUT);
    assert_int_equal(PUT("in", "x"), STG_BAD_INPUT);
}

TEST(an_output_reaches_pipes_and_open_descriptors)
{
    char heard[8] = "";
    assert_int_equal(mkfifo("pipe", 0600), 0);
    assert_ok(stg_output_probe("pipe", &error)); /* would wait for ever if it opened the pipe */
    const int listener = open("pipe", O_RDONLY | O_NONBLOCK);
    assert_ok(PUT("pipe", "hello"));
    assert_int_equal(read(listener, heard, sizeof heard), 5);
    close(listener);

    write_text("log", "before ");
    const int log = open("log", O_WRONLY | O_APPEND);
    assert_ok(PUT(stg_phrase_of("/dev/fd/%d", log).text, "between "));
    assert_int_equal(write(log, "after", 5), 5);
    close(log);
    assert_holds("log", "before between after");
}

TEST(an_integer_of_any_length_is_a_number)
{
    json_t *root = NULL;
    write_text("big.json", "{\"format\": \"f\", \"version\": 1, \"most\": 9223372036854775807,\n"
                           "\"text\": \"\\\" 100000000000000000000 \\\\\",\n"
                           "\"big\": [-100000000000000000000, 100000000000000000000e1]}");
    assert_ok(stg_json_read("big.json", "f", 1, 1000, &root, &error));
    assert_true(number_at(root, "big.0") == -1e20 && number_at(root, "big.1") == 1e21);
    assert_true(json_integer_value(stg_json_at(root, "most")) == INT64_MAX);
    assert_string_equal(stg_json_text(root, "text"), "\" 100000000000000000000 \\");
    json_decref(root);
}

/* Whether the pages agree with Jansson on the whole text: on every item, or that it is invalid. */
static bool pages_agree(const char *text, bool *valid)
{
    write_text("paged.json", text);
    json_t *whole = json_loads(text, JSON_REJECT_DUPLICATES, NULL);
    *valid = whole != NULL;
    stg_json_pages *file = NULL;
    bool same = true;
    stg_status status = stg_json_pages_open("paged.json", 1 << 20, &file, &error);
    if (status == STG_OK) {
        const json_t *expected = json_object_get(whole, "a");
        const json_t *array = json_object_get(stg_json_pages_root(file), "a");
        const size_t count = json_array_size(expected);
        same = !whole || stg_json_pages_size(file, array) == count;
        for (size_t i = 0; i < count + (count > 0); i++)
            same = same && json_equal(stg_json_pages_item(file, array, i % count),
                                      json_array_get(expected, i % count));
        status = stg_json_pages_close(file, &error);
    }
    json_decref(whole);
    return same && status == (*valid ? STG_OK : STG_BAD_INPUT);
}

TEST(pages_read_what_jansson_reads_and_refuse_what_it_refuses)
{
    static const char *const items[] = {"1.5", "[1, [2]]", "\"],\\\"\"", "{\"k\": [1,2]}",
                                        "\nnull"};
    int valid_texts = 0;
    for (uint32_t seed = 0; seed < 400; seed++) {
        gsl_rng *random = stg_rng_seeded(gsl_rng_mt19937, seed);
        char *text = NULL;
        size_t size = 0;
        FILE *stream = open_memstream(&text, &size);
        fputs("{\"unread\": [[], 1], \"a\": [", stream);
        /* Wide blanks make many pages of few items. */
        for (unsigned long left = gsl_rng_uniform_int(random, 12); left > 0; left--)
            fprintf(stream, "%*s%s", seed % 2 ? 9000 : 1,
                    items[gsl_rng_uniform_int(random, COUNT(items))], left > 1 ? "," : "");
        fputs("], \"b\": {\"c\": [1]}}", stream);
        fclose(stream);
        size_t at = gsl_rng_uniform_int(random, size);
        at += strspn(&text[at], " ");
        if (seed % 3)
            text[at] = ",[]{}\" 1"[gsl_rng_uniform_int(random, 8)];
        bool valid = false;
        if (!pages_agree(text, &valid))
            fail_msg("seed %u: %s", seed, error.message);
        valid_texts += valid;
        free(text);
        gsl_rng_free(random);
    }
    assert_in_range(valid_texts, 134, 300);

    bool valid = true;
    char *text = stg_format("{\"a\": [1,\n%20000s,\n]}", "2");
    assert_true(pages_agree(text, &valid) && !valid);
    free(text);
    text = stg_format("{\"a\": [1,\n%20000s,\nx]}", "2");
    assert_true(pages_agree(text, &valid) && strstr(error.message, "paged.json:3:"));
    free(text);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(every_encoding_gives_one_text),
        cmocka_unit_test(numbers_may_be_fractions),
        cmocka_unit_test(seed_0_has_its_own_stream_and_the_others_keep_those_of_gsl),
        cmocka_unit_test(an_output_follows_links_and_keeps_permissions),
        cmocka_unit_test(an_output_reaches_pipes_and_open_descriptors),
        cmocka_unit_test(an_integer_of_any_length_is_a_number),
        cmocka_unit_test(pages_read_what_jansson_reads_and_refuse_what_it_refuses),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
