/* SPDX-License-Identifier: GPL-2.0-or-later */
/*
 * tvmcu-inspect: from an unknown dump to its menu
 *
 * rom/ reads the dump, run/ runs the emulator once, search/ chooses what to run
 * next, and report/ draws the conclusions.  Each includes only those before it.
 */

#include "qemu/osdep.h"
#include <locale.h>
#include "lib/util/file-replace.h"
#include "lib/util/file-use.h"
#include "report/report.h"
#include "rom/emulator.h"
#include "run/set-files.h"

#define PROGRAM "tvmcu-inspect"
#define MAX_EFFORT 1000

typedef struct Arguments {
    const char *dump;
    char *set_file, *screenshot, *rom_file;
    char *machine, *layout, *overlap;
    double effort;
    gboolean swapped, json, quiet, version;
} Arguments;

static bool shows_counter;

static G_GNUC_PRINTF(1, 0) void say_list(const char *format, va_list args)
{
    fputs(shows_counter ? "\r\033[K" PROGRAM ": " : PROGRAM ": ", stderr);
    vfprintf(stderr, format, args);
    fputc('\n', stderr);
}

static G_GNUC_PRINTF(1, 2) void say(const char *format, ...)
{
    va_list args;

    va_start(args, format);
    say_list(format, args);
    va_end(args);
}

static G_NORETURN G_GNUC_PRINTF(1, 2) void die(const char *format, ...)
{
    va_list args;

    va_start(args, format);
    say_list(format, args);
    va_end(args);
    exit(EXIT_FAILURE);
}

/* Ends the program if a call has set it. */
static void check(const GError *error)
{
    if (error) {
        die("%s", error->message);
    }
}

static void parse_arguments(Arguments *a, int argc, char **argv)
{
    const GOptionEntry entries[] = {
        { "output", 'o', 0, G_OPTION_ARG_FILENAME, &a->set_file,
          "Write a set file for -readconfig, and a screenshot beside it",
          "SET.cfg" },
        { "json", 0, 0, G_OPTION_ARG_NONE, &a->json,
          "Print the report as one JSON object", NULL },
        { "screenshot", 0, 0, G_OPTION_ARG_FILENAME, &a->screenshot,
          "Write the screenshot here", "FILE.png" },
        { "machine", 'M', 0, G_OPTION_ARG_STRING, &a->machine,
          "Take the chip to be this, as for the emulator's -M", "NAME" },
        { "effort", 0, 0, G_OPTION_ARG_DOUBLE, &a->effort,
          "Search this many times as long; 0 only names the chip", "FACTOR" },
        { "rom-layout", 0, 0, G_OPTION_ARG_STRING, &a->layout,
          "Where the banks are: auto, linear or banks-64k", "LAYOUT" },
        { "hex-overlap", 0, 0, G_OPTION_ARG_STRING, &a->overlap,
          "If records give an address two values: error or last", "CHOICE" },
        { "rom-swapped", 0, 0, G_OPTION_ARG_NONE, &a->swapped,
          "The dump has the ROM's upper half first", NULL },
        { "write-rom", 0, 0, G_OPTION_ARG_FILENAME, &a->rom_file,
          "Only write the ROM of --machine as a plain image", "FILE" },
        { "quiet", 'q', 0, G_OPTION_ARG_NONE, &a->quiet,
          "Show no progress", NULL },
        { "version", 0, 0, G_OPTION_ARG_NONE, &a->version,
          "Print the version", NULL },
        { }
    };
    g_autoptr(GOptionContext) context = g_option_context_new("DUMP");
    GError *error = NULL;

    g_option_context_set_summary(context, "Finds out which chip a TV's "
        "firmware is for and what it is wired to, and runs\nit until it shows "
        "something.");
    g_option_context_add_main_entries(context, entries, NULL);
    g_option_context_parse(context, &argc, &argv, &error);
    check(error);
    if (a->version) {
        puts(PROGRAM " " VERSION);
        exit(EXIT_SUCCESS);
    }
    if (argc > 2 && g_str_equal(argv[1], "--")) {
        argv++;
        argc--;
    }
    if (argc != 2) {
        die("give one dump; see --help");
    }
    if (!(a->effort >= 0 && a->effort <= MAX_EFFORT)) {
        die("--effort=%g: give a number from 0 to %d", a->effort, MAX_EFFORT);
    }
    if (a->rom_file && (!a->machine || a->set_file || a->screenshot)) {
        die("--write-rom needs --machine, and writes nothing else");
    }
    a->dump = argv[1];
}

static int choose(const char *option, const char *value,
                  const char *const *names)
{
    for (int i = 0; names[i]; i++) {
        if (!value || g_str_equal(value, names[i])) {
            return i;
        }
    }
    die("--%s=%s: give one of %s", option, value,
        g_strjoinv(", ", (char **)names));
}

/* The name of @set_file without its extension, and then @suffix. */
static char *beside(const char *set_file, const char *suffix)
{
    const char *name = strrchr(set_file, '/') ? strrchr(set_file, '/') + 1
                                              : set_file;
    const char *dot = strrchr(name, '.');
    int length = dot && dot != name ? dot - set_file : strlen(set_file);

    return g_strdup_printf("%.*s%s", length, set_file, suffix);
}

static void check_output(const char *role, const char *path)
{
    GError *error = NULL;

    if (path && file_use_claim(FILE_USE_REPLACE, role, path, &error)) {
        file_check_writable(path, &error);
    }
    check(error);
}

/* A minute's search must not end in an error that could be seen before it. */
static void check_outputs(Arguments *a)
{
    g_autofree char *name = g_path_get_basename(a->set_file ?: "");

    if (a->set_file && !file_is_replaceable(a->set_file)) {
        die("%s: a set needs a folder for its other files; give a file's name",
            a->set_file);
    }
    if (strpbrk(name, "\"\n")) {
        die("%s: a set file cannot name files with '\"' or a line end",
            a->set_file);
    }
    if (a->set_file && !a->screenshot) {
        a->screenshot = beside(a->set_file, ".png");
    }
    check_output("the set file", a->set_file);
    check_output("the screenshot", a->screenshot);
    check_output("the ROM image", a->rom_file);
}

static void save(const char *role, const char *path, const void *data,
                 size_t size)
{
    GError *error = NULL;

    file_replace(role, path, data, size, &error);
    check(error);
}

static void write_set(const char *path, const Setup *setup, const char *keymap)
{
    g_autofree char *stem_path = beside(path, "");
    g_autofree char *stem = g_path_get_basename(stem_path);
    const SetOptions options = { stem, .loads_dump = true, .keymap = keymap };
    g_autoptr(GArray) files = set_files_make(setup, &options);

    for (unsigned i = 0; i < files->len; i++) {
        const SetFile *file = &g_array_index(files, SetFile, i);
        g_autofree char *other = beside(path, file->suffix ?: "");

        save(file->suffix ? "a file of the set" : "the set file",
             file->suffix ? other : path, file->content->str,
             file->content->len);
    }
}

static void write_rom(const char *path, const Program *program)
{
    const FirmwareRom *rom = program->rom;

    if (rom->note) {
        say("%s", rom->note);
    }
    if (rom->warning) {
        say("warning: %s", rom->warning);
    }
    save("the ROM image", path, rom->bytes->data, rom->bytes->len);
}

static void show_nothing(const Search *search)
{
}

static void show_progress(const Search *search)
{
    static const Trial *last;
    const Trial *best = search->best->trial;
    g_autofree char *line = g_strdup_printf("%s: run %u reaches %u "
        "instructions%s", best->setup.program->chip->machine,
        trial_effort().runs, best->coverage.count,
        best->screen.text ? " and text on the screen" : "");

    if (shows_counter) {
        fprintf(stderr, "\r\033[K" PROGRAM ": %s", line);
    } else if (best != last) {
        say("%s", line);
    }
    last = best;
}

static void write_outputs(const Arguments *a, Dump *dump, Report *report)
{
    const Outcome *outcome = report->outcome;
    const Program *plain = report->identity->code
        ? program_get(dump, chip_get(PLAIN_FAMILY, NULL), dump->layout, NULL)
        : NULL;
    GBytes *png = outcome ? outcome->trial->screenshot : NULL;

    report->machine = plain ? plain->chip->machine : NULL;
    if (a->screenshot && png && g_bytes_get_size(png)) {
        save("the screenshot", a->screenshot, g_bytes_get_data(png, NULL),
             g_bytes_get_size(png));
        report->screenshot = a->screenshot;
    }
    if (a->set_file && outcome) {
        g_autofree char *keymap =
            outcome_keymap(outcome, &report->identity->search->remote);

        write_set(a->set_file, &outcome->trial->setup, keymap);
        report->set_file = a->set_file;
    } else if (a->set_file && plain) {
        Setup bare = setup_bare(plain);

        write_set(a->set_file, &bare, NULL);
        report->set_file = a->set_file;
    } else if (a->set_file) {
        say("%s was not written, since no chip is known to run this",
            a->set_file);
    }
}

static void inspect(const Arguments *a, Dump *dump, const Program *given)
{
    GError *error = NULL;
    g_autoptr(Identity) identity = NULL;
    g_autoptr(Contents) contents = NULL;
    g_autoptr(Outcome) outcome = NULL;
    g_autofree char *text = NULL;
    Report report;

    shows_counter = !a->quiet && isatty(STDERR_FILENO);
    identity = identity_find(dump, given,
                             a->quiet ? show_nothing : show_progress, &error);
    check(error);
    contents = contents_read(dump, identity->code);
    outcome = identity->search ? outcome_find(identity->search, given) : NULL;
    if (shows_counter) {
        fputs("\r\033[K", stderr);
    }

    report = (Report) { dump, contents, identity, outcome };
    write_outputs(a, dump, &report);
    text = a->json ? report_json(&report) : report_text(&report);
    if (fputs(text, stdout) < 0 || fflush(stdout)) {
        die("standard output: %s", strerror(errno));
    }
}

int main(int argc, char **argv)
{
    static Arguments a = { .effort = 1 };
    g_autoptr(Dump) dump = NULL;
    const Program *given = NULL;
    const char *argv0 = argv[0];
    GError *error = NULL;

    setlocale(LC_CTYPE, "");
    parse_arguments(&a, argc, argv);
    file_use_claim(FILE_USE_READ, "the dump", a.dump, NULL);
    dump = dump_open(a.dump,
                     choose("hex-overlap", a.overlap, firmware_overlap_names),
                     choose("rom-layout", a.layout, firmware_layout_names),
                     &error);
    check(error);
    if (a.swapped) {
        dump_swap_halves(dump);
    }
    check_outputs(&a);
    trial_set_patience(a.effort);
    emulator_init(argv0, &error);
    check(error);

    if (a.machine) {
        const Chip *chip = chip_get(a.machine, &error);

        given = chip ? program_get(dump, chip, dump->layout, &error) : NULL;
        check(error);
    }
    if (given && a.rom_file) {
        write_rom(a.rom_file, given);
    } else {
        inspect(&a, dump, given);
    }
    return EXIT_SUCCESS;
}
