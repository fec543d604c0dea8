/* The study reader, and the runner and loader on a stand-in for stagger that can misbehave. */
#include "verify/tests/support.h"

#include <sys/stat.h>
#include <unistd.h>

#include "base/file.h"
#include "base/folder.h"
#include "base/text.h"
#include "cli/studies.h"
#include "verify/record/check.h"
#include "verify/record/query.h"
#include "verify/study/results.h"
#include "verify/study/runner.h"
#include "verify/study/study.h"

static stg_error error;

static json_t *study_of(const char *text)
{
    json_t *study = NULL;
    write_text("a.study", text);
    assert_ok(stg_study_read("a.study", NULL, &study, &error));
    return study;
}

static void assert_holds(const char *text, const char *part)
{
    if (!strstr(text, part))
        fail_msg("'%s' lacks '%s'", text, part);
}

TEST(words_are_quoted_as_in_a_shell_and_never_expanded)
{
    json_t *study =
        study_of("\xEF\xBB\xBF# a comment\r\n\r\n"
                 " <a> & $(b) 1:2 : fresh control run 'x y' \"\\\"$HOME\\n\" a\\ b#c '' # d\r\n"
                 "include me: run");
    const char *const expected[] = {"run", "x y", "\"$HOME\\n", "a b#c", ""};
    const json_t *words = stg_json_at(study, "cases.0.words");
    assert_string_equal(stg_json_text(study, "cases.0.name"), "<a> & $(b) 1:2");
    assert_string_equal(stg_json_text(study, "cases.0.place"), "a.study:3");
    assert_true(json_is_true(stg_json_at(study, "cases.0.control")));
    assert_true(json_is_true(stg_json_at(study, "cases.0.fresh")));
    assert_int_equal(json_array_size(words), COUNT(expected));
    for (int i = 0; i < COUNT(expected); i++)
        assert_string_equal(json_string_value(json_array_get(words, (size_t)i)), expected[i]);
    assert_string_equal(stg_json_text(study, "cases.1.name"), "include me");
    json_decref(study);
}

TEST(any_words_survive_quoting)
{
    static const char alphabet[] = "a '\"\\$`#:*(&";
    for (unsigned seed = 1; seed <= 300; seed++) {
        char word[9] = "";
        unsigned state = seed;
        for (int i = rand_r(&state) % 8; i >= 0; i--)
            word[i] = alphabet[rand_r(&state) % (COUNT(alphabet) - 1)];
        char *line = stg_shell_line((const char *[]){"run", word}, 2);
        char *text = stg_format("a: %s\n", line);
        json_t *study = study_of(text);
        if (strcmp(stg_json_text(study, "cases.0.words.1"), word) != 0)
            fail_msg("seed %u: %s", seed, line);
        json_decref(study);
        free(text);
        free(line);
    }
}

TEST(an_included_case_keeps_its_own_folder)
{
    assert_ok(stg_make_folders("sub folder", &error));
    write_text("sub folder/b.study", "inner: run\n");
    json_t *study =
        study_of("include 'sub folder/b' # why: to share\nouter: run\ninclude 'sub folder/b'");
    assert_int_equal(json_array_size(json_object_get(study, "cases")), 2);
    assert_holds(stg_json_text(study, "cases.0.folder"), "/sub folder");
    assert_null(strstr(stg_json_text(study, "cases.1.folder"), "sub folder"));
    json_decref(study);
}

TEST(a_bad_study_is_refused_with_its_line)
{
    static const char *const bad[][2] = {
        {"# nothing\n", "a.study has no cases"},
        {"\nrun --problem sod\n", "a.study:2: expected `NAME: COMMAND"},
        {"a: run\na: mesh\n", "a.study:2: the name 'a' is taken at a.study:1"},
        {": run\n", "a.study:1: a case needs a name"},
        {"a: control # run\n", "a.study:1: 'a' has no command"},
        {"a: run 'x\n", "a.study:1: a quote or backslash is left open"},
        {"a: run \\\n --cells 4\n", "a.study:1: a quote or backslash is left open"},
        {"\xE9: run\n", "a.study:1: the line is not UTF-8"},
        {"a\x1b: run\n", "a.study:1: the line holds a control character"},
        {"include b\n", "a.study:1: there is no study 'b'"},
        {"include a\n", "does a.study include itself?"}};
    for (int i = 0; i < COUNT(bad); i++) {
        json_t *study = NULL;
        write_text("a.study", bad[i][0]);
        assert_int_equal(stg_study_read("a.study", NULL, &study, &error), STG_BAD_INPUT);
        assert_holds(error.message, bad[i][1]);
    }
}

TEST(every_shipped_study_is_valid)
{
    stg_strings files = stg_folder_list(source_path("scripts/studies"), "*.study");
    assert_true(files.count >= 3);
    for (size_t i = 0; i < files.count; i++) {
        json_t *study = NULL;
        const stg_path path = stg_path_in(source_path("scripts/studies"), files.item[i]);
        assert_ok(cli_read_study(&(cli_study_request){.study = path.text}, &study, &error));
        json_decref(study);
    }
    stg_strings_free(&files);
}

/* Acts as its command says, and lists in the file `started` the cases that it was given. */
static const char stand_in[] =
    "#!/bin/sh\n"
    "echo $1 >>started\n"
    "record() { printf '{\"format\":\"stagger-record\",\"version\":1,\"command\":\"stagger %s\",'"
    " \"$line\"; printf '\"build\":{\"revision\":\"r\"},\"checks\":[{\"name\":\"c\","
    "\"status\":\"%s\"}]}\\n' $1; }\n"
    "line=$(echo \"$*\" | sed 's/ --json//')\n"
    "case $1 in\n"
    "fail) record fail; exit 1;;\n"
    "skip) record skip; exit 1;;\n"
    "lie) record pass; exit 1;;\n"
    "late) record pass; kill -ABRT $$;;\n"
    "crash) kill -SEGV $$;;\n"
    "kill) kill -KILL $$;;\n"
    "illegal) kill -ILL $$;;\n"
    "hang) exec sleep 60;;\n"
    "refuse) echo 'no such thing' >&2; exit 2;;\n"
    "silent) ;;\n"
    "scratch) touch \"${TMPDIR:-.}/made\" && record pass;;\n"
    "*) record pass;;\n"
    "esac\n";

static json_t *run(const char *text, const char *folder, stg_runner runner)
{
    json_t *study = study_of(text);
    json_t *results = NULL;
    if (!runner.executable) {
        runner.executable = "stand-in";
        write_text("stand-in", stand_in);
    }
    chmod(runner.executable, 0755);
    write_text("started", "");
    runner.scripts = source_path("scripts");
    runner.time_limit = runner.time_limit > 0 ? runner.time_limit : 60;
    assert_ok(stg_study_run(study, &runner, folder, &error));
    assert_ok(stg_results_load(folder, &results, &error));
    json_decref(study);
    return results;
}

static void assert_started(const char *text, const char *folder, stg_runner runner,
                           const char *expected)
{
    char *started = NULL;
    size_t size = 0;
    runner.jobs = 1;
    json_decref(run(text, folder, runner));
    assert_ok(stg_file_read("started", 1000, &started, &size, &error));
    assert_string_equal(started, expected);
    free(started);
}

TEST(each_fault_fails_its_case_alone_and_says_why)
{
    static const char *const expected[][2] = {
        {"lie: completed", "exit status 1 contradicts its record"},
        {"late: completed", "crashed with signal 6"},
        {"crash: completed", "crashed with signal 11"},
        {"kill: completed", "memory runs out"},
        {"illegal: completed", "make ARCH="},
        {"hang: completed", "time limit of 3 s"},
        {"refuse: completed", "exit status 2 and no record: no such thing"},
        {"silent: completed", "exit status 0 and no record"},
        {"skip: checked", "no check could be made"},
        {"fail: c", ""},
        {"toothless: control", "a control must fail"},
        {"crashed control: completed", "crashed"}};
    json_t *results = run("lie: lie\nlate: late\ncrash: crash\nkill: kill\nillegal: illegal\n"
                          "hang: hang\nrefuse: refuse\nsilent: silent\nskip: skip\nfail: fail\n"
                          "toothless: control pass\ncrashed control: control crash\n"
                          "$(good) <&>: pass\ncontrol: control fail\n",
                          "it's \"faults\"", (stg_runner){.time_limit = 3, .jobs = 2});
    json_t *checks = stg_results_checks(results);
    for (int i = 0; i < COUNT(expected); i++) {
        const json_t *check = stg_named(checks, expected[i][0]);
        assert_string_equal(stg_json_text(check, "status"), "fail");
        assert_holds(stg_json_text(check, "detail"), expected[i][1]);
    }
    assert_true(stg_results_case_passed(stg_results_find(results, "$(good) <&>")));
    assert_true(stg_results_case_passed(stg_results_find(results, "control")));
    json_decref(checks);
    json_decref(results);
}

TEST(only_records_of_the_same_build_words_and_files_are_kept)
{
    const stg_runner plain = {0};
    write_text("input", "1");
    assert_started("a: a\nb: b input\nc: crash\n", "kept", plain, "a\nb\ncrash\n");
    assert_started("a: a\nb: b input\nc: crash\n", "kept", plain, "crash\n");
    write_text("input", "2");
    assert_started("a: a\nb: b input\n", "kept", plain, "b\n");
    assert_started("a: a 1\nb: b input\n", "kept", plain, "a\n");
    char *rebuilt = stg_format("%s# another build with the same stamp\n", stand_in);
    write_text("rebuilt", rebuilt);
    free(rebuilt);
    assert_started("a: a 1\nb: b input\n", "kept", (stg_runner){.executable = "rebuilt"}, "a\nb\n");
}

TEST(the_longest_cases_start_first)
{
    static const char study[] = "a: a --cells 64x64\nb: b --cells=64x64x64\n"
                                "c: c --cells 16x16 --levels 4 --seeds 2\n";
    json_t *seconds = json_pack("{si si si}", "a", 3, "b", 1, "c", 2);
    assert_started(study, "guessed", (stg_runner){0}, "b\nc\na\n");
    assert_started(study, "timed", (stg_runner){.seconds = seconds}, "a\nc\nb\n");
    json_decref(seconds);
}

TEST(a_record_that_is_cut_gone_swapped_or_foreign_is_missing_and_is_redone)
{
    static const char study[] = "cut: a\ngone: b\nswapped: c\nforeign: d\nwhole: e\n";
    static const char *const causes[] = {"damaged", "gone", "another command", "another build"};
    json_t *before = run(study, "hurt", (stg_runner){0});
    stg_path paths[4];
    for (size_t i = 0; i < 4; i++)
        paths[i] = stg_path_in(
            "hurt", stg_json_text(json_array_get(json_object_get(before, "cases"), i), "file"));
    assert_int_equal(truncate(paths[0].text, 40), 0);
    assert_int_equal(rename(paths[1].text, paths[2].text), 0);
    json_object_set_new(stg_json_at(before, "cases.3.record.build"), "revision", json_string("s"));
    assert_ok(stg_json_write(paths[3].text, stg_json_at(before, "cases.3.record"), &error));
    json_t *after = NULL;
    assert_ok(stg_results_load("hurt", &after, &error));
    for (size_t i = 0; i < 4; i++) {
        const json_t *entry = json_array_get(json_object_get(after, "cases"), i);
        assert_holds(stg_json_text(entry, "missing"), causes[i]);
        assert_false(stg_results_case_passed(entry));
    }
    assert_true(stg_results_case_passed(stg_results_find(after, "whole")));
    assert_started(study, "hurt", (stg_runner){0}, "a\nb\nc\nd\n");
    json_decref(before);
    json_decref(after);
}

TEST(a_missing_or_relative_tmpdir_costs_no_case)
{
    static const char *const settings[][2] = {{"it's mine", "it's mine/made"}, {"gone", "made"}};
    assert_ok(stg_make_folders("it's mine", &error));
    for (int i = 0; i < COUNT(settings); i++) {
        stg_path scratch;
        setenv("TMPDIR", settings[i][0], 1);
        json_t *results = run("a: scratch\n", "temporary", (stg_runner){0});
        assert_true(stg_results_case_passed(stg_results_find(results, "a")));
        assert_true(stg_is_file(settings[i][1]));
        assert_ok(stg_folder_scratch(&scratch, &error));
        assert_true(*scratch.text == '/' &&
                    (strstr(scratch.text, "it's mine/") != NULL) == (i == 0));
        assert_int_equal(rmdir(scratch.text), 0);
        stg_folder_remove("temporary");
        json_decref(results);
    }
    unsetenv("TMPDIR");
}

TEST(a_failure_of_gnu_parallel_is_an_error_that_names_it)
{
    static const int statuses[] = {0, 2, 255};
    const stg_runner runner = {"stand-in", source_path("scripts"), .time_limit = 60};
    json_t *study = study_of("a: a\n");
    char *usual = stg_format("%s", getenv("PATH"));
    char *path = stg_format("%s:%s", stg_json_text(study, "cases.0.folder"), usual);
    write_text("stand-in", stand_in);
    chmod("stand-in", 0755);
    setenv("PATH", path, 1);
    for (int i = 0; i < COUNT(statuses); i++) {
        write_text("parallel",
                   stg_phrase_of("#!/bin/sh\necho no room >&2; exit %d", statuses[i]).text);
        chmod("parallel", 0755);
        assert_int_equal(stg_study_run(study, &runner, "dead", &error), STG_FAILED);
        assert_holds(error.message, "GNU Parallel itself failed");
        assert_holds(error.message, "no room");
    }
    setenv("PATH", usual, 1);
    assert_started("a: a\n", "dead", (stg_runner){0}, "a\n");
    free(path);
    free(usual);
    json_decref(study);
}

TEST(slurm_needs_an_allocation_and_no_list_of_hosts)
{
    unsetenv("SLURM_JOB_ID");
    assert_refused("sbatch or salloc", "report --study quick --out refused --slurm");
    assert_refused("give one", "nightly --out refused --slurm --sshloginfile a.study");
    assert_int_not_equal(access("refused", F_OK), 0);
}

TEST(a_folder_without_a_manifest_is_read_as_loose_records)
{
    json_t *results = NULL;
    assert_ok(stg_make_folders("loose", &error));
    assert_int_equal(stg_results_load("loose", &results, &error), STG_BAD_INPUT);
    write_text("loose/m.json", "{\"format\":\"stagger-record\",\"version\":1,\"kind\":\"mesh\"}");
    write_text("loose/r.json", "{\"format\":\"stagger-record\",\"version\":1,\"kind\":\"run\"}");
    assert_ok(stg_results_load("loose", &results, &error));
    assert_true(stg_results_case_passed(stg_results_find(results, "m")));
    assert_false(stg_results_case_passed(stg_results_find(results, "r")));
    json_decref(results);
    write_text("loose/" STG_MANIFEST, "{\"format\":\"stagger-results\",\"version\":2}");
    assert_int_equal(stg_results_load("loose", &results, &error), STG_BAD_INPUT);
    assert_holds(error.message, "newer");
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(words_are_quoted_as_in_a_shell_and_never_expanded),
        cmocka_unit_test(any_words_survive_quoting),
        cmocka_unit_test(an_included_case_keeps_its_own_folder),
        cmocka_unit_test(a_bad_study_is_refused_with_its_line),
        cmocka_unit_test(every_shipped_study_is_valid),
        cmocka_unit_test(each_fault_fails_its_case_alone_and_says_why),
        cmocka_unit_test(only_records_of_the_same_build_words_and_files_are_kept),
        cmocka_unit_test(the_longest_cases_start_first),
        cmocka_unit_test(a_record_that_is_cut_gone_swapped_or_foreign_is_missing_and_is_redone),
        cmocka_unit_test(a_missing_or_relative_tmpdir_costs_no_case),
        cmocka_unit_test(a_failure_of_gnu_parallel_is_an_error_that_names_it),
        cmocka_unit_test(slurm_needs_an_allocation_and_no_list_of_hosts),
        cmocka_unit_test(a_folder_without_a_manifest_is_read_as_loose_records)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
