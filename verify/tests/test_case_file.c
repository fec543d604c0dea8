/* Users' case files. */
#include "verify/tests/support.h"

#include "base/json.h"

#include <gsl/gsl_rng.h>

#include "refs/problem.h"

static stg_error error;

#define SOD "[states]\nleft = 1, 0, 1\nright = 0.125, 0, 0.1\n"

/* Sod's tube upside down along y, and twice as large, has Sod's errors. */
TEST(a_case_file_sets_direction_domain_and_time)
{
    write_text("my tube.ini",
               "\xEF\xBB\xBF# Down the y axis\r\n[problem]\r\n  version = 1\r\n"
               "  time = 0.4 ; twice 0.2\r\n  gamma = 1.4\r\n" SOD "direction = 0, -3\nx0 = -4\n"
               "[domain]\nx = 0, 0.125\ny = 3, 5\ncells = 4x64\n"
               "[boundaries]\nX = Periodic\ny = wall, wall");
    json_t *turned = stagger_json(0, "run --problem 'my tube.ini'");
    json_t *plain = stagger_json(0, "run --problem sod --cells 64x4");
    assert_near(number_at(turned, "errors.rho"), number_at(plain, "errors.rho"), 1e-12);
    assert_near(number_at(turned, "errors.u"), number_at(plain, "errors.u"), 1e-12);
    json_decref(turned);
    json_decref(plain);
}

static stg_phrase digest_of(const char *name)
{
    stg_problem *problem = NULL;
    assert_ok(stg_problem_open(name, (int[3]){8, 8}, &problem, &error));
    const stg_phrase digest = stg_phrase_of("%s", stg_problem_about(problem)->digest);
    stg_problem_free(problem);
    return digest;
}

TEST(the_digest_follows_the_meaning_of_a_case_file_and_not_its_spelling)
{
    static const char *const edits[] = {"",
                                        "x0 = 0",
                                        "direction = -1",
                                        "[problem]\ngamma = 5/3",
                                        "[problem]\np-inf = 1",
                                        "[problem]\ncovolume = 0.1",
                                        "[problem]\ntime = 0.2",
                                        "[domain]\nx = 0, 2",
                                        "[domain]\ny = 0, 2",
                                        "[boundaries]\nx = wall",
                                        "[boundaries]\ny = wall"};
    stg_phrase digests[COUNT(edits)];
    for (int i = 0; i < COUNT(edits); i++) {
        write_text("case.ini", stg_phrase_of(SOD "%s", edits[i]).text);
        digests[i] = digest_of("case.ini");
        for (int j = 0; j < i; j++)
            assert_string_not_equal(digests[i].text, digests[j].text);
    }
    static const char quoted[] = "[problem]\r\ntime = '1/5'\r\n[states]\r\nleft = \"1, 0, 1\"\r\n"
                                 "right = \"0.125\", \"0\", \"0.1\" ; it's Sod's";
    FILE *utf16 = fopen("case.ini", "wb");
    fputs("\xFF\xFE", utf16);
    for (const char *at = quoted; *at; at++)
        fwrite((char[]){*at, 0}, 1, 2, utf16);
    fclose(utf16);
    assert_string_equal(digest_of("case.ini").text, digest_of("sod").text);
    write_text("case.ini", "[states]\nleft = 1000, 0, 1e9\nright = 1000, 0, 1e5\n"
                           "[problem]\ngamma = 4.4\np-inf = 6e8\ntime = 1.5e-4");
    assert_string_equal(digest_of("case.ini").text, digest_of("water").text);
}

TEST(boundaries_that_spoil_the_solution_give_no_errors)
{
    static const char *const files[] = {SOD "[boundaries]\nx = periodic\n",
                                        SOD "[boundaries]\nx = wall\n[problem]\ntime = 0.3\n"};
    for (int i = 0; i < COUNT(files); i++) {
        write_text("case.ini", files[i]);
        json_t *record = stagger_json(0, "run --problem case.ini");
        assert_null(json_object_get(record, "errors"));
        json_decref(record);
        record = stagger_json(0, "converge --problem case.ini");
        assert_string_equal(stg_json_text(record, "reference"), "next level");
        json_decref(record);
        assert_refused("no exact solution", "exact --problem case.ini");
    }
}

TEST(a_faulty_case_file_is_refused_with_its_line)
{
    static const char *const faults[][2] = {
        {SOD "\n[problem]\ngama = 1.4\n", "case.ini:6: unknown key 'gama'"},
        {SOD "[problme]\ngamma = 1.4\n", "case.ini:5: 'gamma' is under [problme]"},
        {SOD "left = 1, 0, 2\n", "case.ini:4: 'left' was already given on line 2"},
        {"[problem] gamma = 3\n" SOD, "case.ini:1: a [section] stands alone"},
        {SOD "[problem]\ncovolume = 1\n", "case.ini:2:8: 'left'"},
        {SOD "[problem]\np-inf = -1\n", "case.ini:5:9: 'p-inf'"},
        {SOD "x0 = \"0.4\n", "case.ini:4:6: 'x0' needs a number"},
        {SOD "x0 0.4\n", "case.ini:4: expected"},
        {SOD "x0 = 0.4x\n", "case.ini:4:9: 'x0' needs a number"},
        {SOD "direction = 0, 0\n", "case.ini:4:13: 'direction'"},
        {SOD "[problem]\nversion = 3\n", "case.ini:5:11: 'version'"},
        {SOD "[problem]\ntime = nan\n", "case.ini:5:8: 'time'"},
        {SOD "[domain]\nx = 1, 0\n", "case.ini:5:5: 'x'"},
        {SOD "[domain]\ncells = 2.5\n", "case.ini:5:9: 'cells'"},
        {SOD "[boundaries]\nx = wall, periodic\n", "case.ini:5:5: 'x'"},
        {SOD "[boundaries]\nx = walls\n", "case.ini:5:5: 'x'"},
        {"[states]\nleft = -1, 0, 1\nright = 1, 0, 1\n", "case.ini:2:8: 'left'"},
        {"[states]\nleft = 1, 0, 1\n", "lacks 'right'"},
        {"", "holds no flow"}};
    for (int i = 0; i < COUNT(faults); i++) {
        write_text("case.ini", faults[i][0]);
        assert_refused(faults[i][1], "run --problem case.ini");
    }
}

static void damage(const char *sound)
{
    static const char bytes[] = "[]=,;#xyt-+*/^()<e.09 \r\n\xff";
    gsl_rng *random = gsl_rng_alloc(gsl_rng_mt19937);
    stg_problem_request request = stg_problem_request_default();
    request.name = "case.ini";
    int read = 0;
    for (unsigned long seed = 1; seed <= 1000; seed++) {
        gsl_rng_set(random, seed);
        char text[512];
        snprintf(text, sizeof text, "%s", sound);
        for (unsigned long i = 0; i <= seed % 3; i++)
            text[gsl_rng_uniform_int(random, strlen(sound))] =
                bytes[gsl_rng_uniform_int(random, sizeof bytes)];
        write_text("case.ini", text);
        stg_problem *problem = NULL;
        const stg_status status = stg_problem_create(&request, (int32_t[3]){0}, &problem, &error);
        if (status != STG_OK && (status != STG_BAD_INPUT || !strstr(error.message, "case.ini")))
            fail_msg("seed %lu: %s", seed, error.message);
        read += status == STG_OK;
        stg_problem_free(problem);
    }
    assert_in_range(read, 10, 900);
    gsl_rng_free(random);
}

TEST(a_damaged_case_file_is_read_or_refused)
{
    damage(SOD "direction = 1, 2\nx0 = 0.4\n[problem]\ntime = 0.1\n[domain]\n"
               "x = 0, 1\ncells = 8x8\n[boundaries]\ny = wall, far-field\n");
    damage("[problem]\ngamma = 1 + 2/dim\ntime = 0.1\n[let]\nk = 2*pi\na = k*(x - t)\n"
           "[manufactured]\nrho = 2 + sin(a)^2\nu = if(x < 2, 1, 0)\np = max(rho, 2.5)/exp(x)\n"
           "[domain]\nx = 0, k/9\n");
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_case_file_sets_direction_domain_and_time),
        cmocka_unit_test(the_digest_follows_the_meaning_of_a_case_file_and_not_its_spelling),
        cmocka_unit_test(boundaries_that_spoil_the_solution_give_no_errors),
        cmocka_unit_test(a_faulty_case_file_is_refused_with_its_line),
        cmocka_unit_test(a_damaged_case_file_is_read_or_refused),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
