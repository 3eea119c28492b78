/* SPDX-License-Identifier: GPL-2.0-or-later */
/*
 * The report for people
 */

#include "qemu/osdep.h"
#include "qemu/bitops.h"
#include "lib/util/pin-name.h"
#include "search/companions.h"
#include "caveats.h"
#include "report.h"
#include "stuck.h"

#define WIDTH 79
#define INDENT 14

/* --json has the rest. */
#define MAX_NAMES 14
#define MAX_STRINGS 8
#define MAX_CAVEATS 6

static void heading(GString *out, const char *title)
{
    g_string_append_printf(out, "%s%s\n", out->len ? "\n" : "", title);
}

/* A label, and text that wraps beside it. */
static G_GNUC_PRINTF(3, 4) void item(GString *out, const char *label,
                                     const char *format, ...)
{
    g_autofree char *text = NULL;
    g_auto(GStrv) words = NULL;
    long column = INDENT - 1;
    va_list args;

    va_start(args, format);
    text = g_strdup_vprintf(format, args);
    va_end(args);

    words = g_strsplit(text, " ", -1);
    g_string_append_printf(out, "  %-*s", INDENT - 3, label);
    for (char **word = words; *word; word++) {
        long length = 1 + g_utf8_strlen(*word, -1);

        if (word != words && column + length > WIDTH) {
            g_string_append_printf(out, "\n%*s", INDENT - 1, "");
            column = INDENT - 1;
        }
        g_string_append_printf(out, " %s", *word);
        column += length;
    }
    g_string_append_c(out, '\n');
}

static char *join(const GPtrArray *names, unsigned limit, const char *quote)
{
    GString *text = g_string_new(NULL);

    for (unsigned i = 0; i < MIN(names->len, limit); i++) {
        g_string_append_printf(text, "%s%s%s%s", i ? ", " : "", quote,
                               (char *)names->pdata[i], quote);
    }
    if (names->len > limit) {
        g_string_append_printf(text, " and %u more", names->len - limit);
    }
    return g_string_free(text, false);
}

static void list(GString *out, const char *label, const GPtrArray *names)
{
    g_autofree char *text = join(names, MAX_NAMES, "");

    if (names->len) {
        item(out, label, "%s", text);
    }
}

static void paragraphs(GString *out, const char *label, const GPtrArray *texts)
{
    for (unsigned i = 0; i < MIN(texts->len, MAX_CAVEATS); i++) {
        item(out, i ? "" : label, "- %s", (char *)texts->pdata[i]);
    }
    if (texts->len > MAX_CAVEATS) {
        item(out, "", "and %u more, which --json lists",
             texts->len - MAX_CAVEATS);
    }
}

static char *size_text(size_t size)
{
    return size % 1024 ? g_strdup_printf("%zu bytes", size)
                       : g_strdup_printf("%zu KiB", size / 1024);
}

static void tell_layout(GString *out, const Report *report)
{
    const Contents *contents = report->contents;
    const Code *code = report->identity->code;
    g_autoptr(GPtrArray) blank = g_ptr_array_new_with_free_func(g_free);
    g_autofree char *copy = size_text(contents->copy_size);

    if (contents->copy_size < contents->size) {
        item(out, "mirrored", "it repeats every %s", copy);
    }
    if (report->dump->is_swapped) {
        item(out, "swapped", "the ROM's upper half comes first "
             "(rom-swapped=on)");
    }
    if (code && contents->copy_size > FIRMWARE_BANK_SIZE) {
        const FirmwareRom *rom = code->program->rom;

        item(out, "layout", "%s", firmware_layout_names[rom->layout]);
        if (rom->warning) {
            item(out, "", "%s", rom->warning);
        }
    }
    for (unsigned i = 0; i < contents->blank_banks->len; i++) {
        g_ptr_array_add(blank, g_strdup_printf("%u",
            g_array_index(contents->blank_banks, unsigned, i)));
    }
    list(out, "blank banks", blank);
}

static void tell_dump(GString *out, const Report *report)
{
    const FirmwareImage *image = report->dump->image;
    const Contents *contents = report->contents;
    const Code *code = report->identity->code;
    g_autoptr(GPtrArray) vectors = g_ptr_array_new_with_free_func(g_free);
    g_autofree char *size = size_text(contents->size);
    g_autofree char *strings = join(contents->strings, MAX_STRINGS, "\"");

    heading(out, "The dump");
    item(out, "file", "%s%s, %s of %s with about %zu bytes in use", image->name,
         image->files->len > 1 ? " and the rest of its set" : "", image->format,
         size, contents->used);
    tell_layout(out, report);
    for (unsigned i = 0; code && i < code->vectors->len; i++) {
        const Vector *vector = code->vectors->pdata[i];

        g_ptr_array_add(vectors, report->outcome
            ? g_strdup_printf("%s (%02Xh)", vector->name, vector->address)
            : g_strdup_printf("%02Xh", vector->address));
    }
    list(out, "vectors", vectors);
    if (code) {
        item(out, "compiler", "%s", contents->compiler ?:
             "neither Keil nor SDCC; perhaps it is assembly");
    }
    if (*strings) {
        item(out, "strings", "%s", strings);
    }
}

static void tell_candidate(GString *out, const char *label,
                           const Evidence *evidence)
{
    g_autofree char *misfits = join(evidence->misfits, MAX_NAMES / 2, "");

    item(out, label, "%s, with a score of %.1f%s%s",
         evidence->program->chip->part->family, evidence->score,
         *misfits ? "; it lacks " : "", misfits);
}

static void tell_chip(GString *out, const Report *report)
{
    const GPtrArray *candidates = report->identity->candidates;
    const Evidence *best = candidates->len ? candidates->pdata[0] : NULL;

    heading(out, "The chip");
    if (!best) {
        item(out, "family", "unknown: %s", !report->contents->used
             ? "the dump is blank" : report->contents->used > FIRMWARE_MAX_SIZE
             ? "no chip of ours has room for this"
             : "this is not plain 8051 code. It may be for an extended 8051 or "
               "another processor, or scrambled, or badly read");
        return;
    }
    if (report->outcome) {
        const Chip *chip = report->outcome->trial->setup.program->chip;

        tell_candidate(out, "family", best);
        item(out, "machine", "%s (%s)", chip->machine, chip->part->description);
        list(out, "or else", report->outcome->alike);
        list(out, "SFRs", best->sfrs);
        list(out, "XDATA", best->xdata);
    } else {
        item(out, "family", "unknown: this is 8051 code, but it does not use "
             "the registers of a chip that we emulate. --machine tries one "
             "regardless");
        tell_candidate(out, "nearest", best);
    }
    if (candidates->len > 1) {
        tell_candidate(out, "runner-up", candidates->pdata[1]);
    }
}

static void tell_peer(GString *out, const Setup *setup, const Peer *peer)
{
    const char *model = report_model(setup, peer);
    const Eeprom *eeprom = &setup->eeprom;
    g_autofree char *size = size_text(eeprom->size);

    if (!eeprom_answers(eeprom, peer->bus, peer->address)) {
        item(out, "", "%02Xh  %s: %s", peer->address,
             companions_role(peer->address) ?: "a chip that we do not know",
             model ?: "nothing answers");
    } else {
        item(out, "", "%02Xh  EEPROM of at least %s: %s, %s", eeprom->address,
             size, model, eeprom->num_patches || eeprom->fill != FIRMWARE_ERASED
             ? "which must not be blank" : "blank");
    }
}

static void tell_buses(GString *out, const Trial *trial)
{
    const Setup *setup = &trial->setup;
    bool any = false, told_eeprom = false;

    for (unsigned n = 0; n < setup->num_buses; n++) {
        Bus bus = setup->buses[n];
        bool told_bus = false;

        for (unsigned i = 0; i < trial->traffic.peers->len; i++) {
            const Peer *peer = &g_array_index(trial->traffic.peers, Peer, i);
            bool is_eeprom = eeprom_answers(&setup->eeprom, n, peer->address);

            if (peer->bus != n || (is_eeprom && told_eeprom) ||
                (!report_model(setup, peer) && peer->transfers <= 2)) {
                continue;
            }
            if (!told_bus) {
                item(out, "I2C", "SCL %s, SDA %s, %s", pin_name(bus.scl),
                     pin_name(bus.sda), setup->bit_banged & BIT_ULL(bus.scl)
                     ? "bit-banged" : "by the chip's controller");
            }
            tell_peer(out, setup, peer);
            any = told_bus = true;
            told_eeprom |= is_eeprom;
        }
    }
    if (!any) {
        item(out, "I2C", "none seen");
    }
}

static void tell_remote(GString *out, const Remote *remote)
{
    const char *protocol = infrared_protocols[remote->protocol].name;
    g_autoptr(GPtrArray) commands = g_ptr_array_new_with_free_func(g_free);
    g_autofree char *keys = NULL;

    for (unsigned n = 0; n < ARRAY_SIZE(remote->commands); n++) {
        if (remote->commands[n]) {
            g_ptr_array_add(commands, g_strdup_printf("%u", n));
        }
    }
    keys = join(commands, 2 * MAX_NAMES, "");
    if (remote->has_address) {
        item(out, "remote", "%s, %s, address %u%s%s", pin_name(remote->pin),
             protocol, remote->address, *keys ? "; commands " : "", keys);
    } else if (remote->pin != NO_PIN) {
        item(out, "remote", "probably %s and %s, but no code was taken",
             pin_name(remote->pin), protocol);
    } else {
        item(out, "remote", "none seen");
    }
}

static void tell_ladders(GString *out, const GArray *ladder)
{
    for (unsigned input = 0; input < MAX_ADCS; input++) {
        g_autoptr(GString) volts = g_string_new(NULL);

        for (unsigned i = 0; i < ladder->len; i++) {
            const Action *key = &g_array_index(ladder, Action, i);

            if (key->input == input) {
                g_string_append_printf(volts, ", %.2f", key->millivolts / 1e3);
            }
        }
        if (volts->len) {
            item(out, "key ladder", "adc%u answers from%s V", input,
                 volts->str + 1);
        }
    }
}

static char *action_text(const Action *a)
{
    g_autofree char *code = code_text(a->code);

    switch (a->kind) {
    case ACTION_KEY:
        return g_strdup_printf("the key %s", code);
    case ACTION_PIN_PULSE:
        return g_strdup_printf("a pulse of %d ms on %s", a->hold_ms,
                               pin_name(a->input));
    case ACTION_PIN_CHANGE:
        return g_strdup_printf("a change of level on %s", pin_name(a->input));
    case ACTION_PIN_TRAIN:
        return g_strdup_printf("50 Hz on %s", pin_name(a->input));
    case ACTION_ADC_PULSE:
    case ACTION_ADC_CHANGE:
        return g_strdup_printf("%.2f V on adc%u%s", a->millivolts / 1e3,
                               a->input, a->hold_ms ? ", briefly" : "");
    }
    g_assert_not_reached();
}

static void tell_needs(GString *out, const Setup *setup)
{
    g_autoptr(GPtrArray) needs = g_ptr_array_new_with_free_func(g_free);

    for (PinSet pins = setup->low_pins; pins; pins &= pins - 1) {
        g_ptr_array_add(needs, g_strdup_printf("%s low",
                                               pin_name(ctz64(pins))));
    }
    for (unsigned n = 0; n < MAX_ADCS; n++) {
        if (setup->millivolts[n]) {
            g_ptr_array_add(needs, g_strdup_printf("%.2f V on adc%u",
                                   setup->millivolts[n] / 1e3, n));
        }
    }
    if (setup->has_signal) {
        g_ptr_array_add(needs, !setup->channel_khz ? g_strdup("a video signal")
            : g_strdup_printf("a station at %.2f MHz",
                              setup->channel_khz / 1e3));
    }
    list(out, "needs", needs);

    for (unsigned n = 0; n < setup->num_actions; n++) {
        g_autofree char *action = action_text(&setup->actions[n]);

        item(out, n ? "" : "waits for", "%s, at %.1f s", action,
             setup->actions[n].at_ms / 1e3);
    }
}

static void tell_standby(GString *out, const Standby *standby)
{
    g_autoptr(GPtrArray) pins = g_ptr_array_new_with_free_func(g_free);
    g_autofree char *action = NULL;
    g_autofree char *text = NULL;

    if (!standby->pins) {
        return;
    }
    for (PinSet rest = standby->pins; rest; rest &= rest - 1) {
        g_ptr_array_add(pins, g_strdup_printf("%s is %s", pin_name(ctz64(rest)),
            standby->high & rest & -rest ? "high" : "low"));
    }
    action = action_text(&standby->action);
    text = join(pins, MAX_NAMES, "");
    item(out, "standby", "%s while the set is on; %s switches it %s", text,
         action, standby->wakes ? "on" : "off");
}

static void tell_stuck(GString *out, const Node *node)
{
    g_autoptr(GPtrArray) listing = stuck_listing(node);
    g_autoptr(GPtrArray) inputs = stuck_inputs(node);
    g_autoptr(GPtrArray) tried = search_tried(node);

    heading(out, "Where it is stuck (* marks what it goes on executing)");
    for (unsigned i = 0; i < listing->len; i++) {
        g_string_append_printf(out, "  %s\n", (char *)listing->pdata[i]);
    }
    if (node->trial->coverage.ran_blank_rom) {
        item(out, "crashed", "it runs into blank ROM, so the dump may be "
             "incomplete");
    }
    if (node->trial->failure) {
        item(out, "ended", "%s", node->trial->failure);
    }
    list(out, "reads", inputs);
    list(out, "tried", tried);
}

static void tell_result(GString *out, const Report *report)
{
    const Screen *screen = &report->outcome->trial->screen;
    g_auto(GStrv) rows = g_strsplit(screen->text ?: "", "\n", -1);

    heading(out, "The screen");
    for (char **row = rows; *row && **row; row++) {
        g_string_append_printf(out, "  | %s\n", *row);
    }
    item(out, screen->text ? "seen" : "no text", "at %.1f s, after %u runs%s",
         report->outcome->trial->setup.run_ms / 1e3, trial_effort().runs,
         trials_are_overdue() ? "; the search ran out of time" : "");
    if (report->screenshot) {
        item(out, "picture", "%s", report->screenshot);
    }
    if (screen->rank < SCREEN_TEXT) {
        tell_stuck(out, report->identity->search->best);
    }
}

static void tell_caveats(GString *out, const Trial *trial)
{
    g_autoptr(GPtrArray) stored = caveats_stored_only(trial);
    g_autoptr(GPtrArray) errors = caveats_guest_errors(trial);
    g_autoptr(GPtrArray) assumed = caveats_assumed(trial);

    if (stored->len || errors->len || assumed->len) {
        heading(out, "Where the emulator may differ from the chip");
        paragraphs(out, "only stored", stored);
        paragraphs(out, "logged", errors);
        paragraphs(out, "assumed", assumed);
    }
}

static void tell_command(GString *out, const Report *report)
{
    g_autofree char *set = g_shell_quote(report->set_file ?: "");
    g_autofree char *dump = g_shell_quote(report->dump->image->name);

    if (report->set_file) {
        heading(out, "To run it");
        g_string_append_printf(out, "  qemu-system-tvmcu -readconfig %s "
                               "-kernel %s\n", set, dump);
    } else if (report->outcome) {
        heading(out, "Give -o SET.cfg for a set file that does this, and a "
                "screenshot.");
    }
}

char *report_text(const Report *report)
{
    GString *out = g_string_new(NULL);
    const Outcome *outcome = report->outcome;

    tell_dump(out, report);
    tell_chip(out, report);
    if (outcome) {
        heading(out, "The set around it");
        tell_buses(out, outcome->trial);
        tell_remote(out, &report->identity->search->remote);
        tell_ladders(out, outcome->ladder);
        tell_needs(out, &outcome->trial->setup);
        tell_standby(out, &outcome->standby);
        tell_result(out, report);
        tell_caveats(out, outcome->trial);
    }
    tell_command(out, report);
    return g_string_free(out, false);
}
