/* SPDX-License-Identifier: GPL-2.0-or-later */
/*
 * The report for programs; docs/unknown-rom.md lists its members
 */

#include "qemu/osdep.h"
#include <math.h>
#include "qemu/bitops.h"
#include "qobject/json-writer.h"
#include "lib/util/pin-name.h"
#include "search/companions.h"
#include "caveats.h"
#include "report.h"
#include "stuck.h"

static void put_string(JSONWriter *json, const char *key, const char *text)
{
    if (text) {
        json_writer_str(json, key, text);
    } else {
        json_writer_null(json, key);
    }
}

static void put_strings(JSONWriter *json, const char *key,
                        const GPtrArray *strings)
{
    json_writer_start_array(json, key);
    for (unsigned i = 0; i < strings->len; i++) {
        json_writer_str(json, NULL, strings->pdata[i]);
    }
    json_writer_end_array(json);
}

static void put_dump(JSONWriter *json, const Report *report)
{
    const Contents *contents = report->contents;
    const Code *code = report->identity->code;

    json_writer_start_object(json, "dump");
    put_strings(json, "files", report->dump->image->files);
    json_writer_str(json, "format", report->dump->image->format);
    json_writer_uint64(json, "size", contents->size);
    json_writer_uint64(json, "unmirrored_size", contents->copy_size);
    json_writer_uint64(json, "used", contents->used);
    json_writer_bool(json, "swapped", report->dump->is_swapped);
    json_writer_bool(json, "is_8051", code);
    put_string(json, "layout",
               code ? firmware_layout_names[code->program->rom->layout] : NULL);
    json_writer_start_array(json, "blank_banks");
    for (unsigned i = 0; i < contents->blank_banks->len; i++) {
        json_writer_uint64(json, NULL,
                           g_array_index(contents->blank_banks, unsigned, i));
    }
    json_writer_end_array(json);
    json_writer_start_array(json, "vectors");
    for (unsigned i = 0; code && i < code->vectors->len; i++) {
        const Vector *vector = code->vectors->pdata[i];

        json_writer_start_object(json, NULL);
        json_writer_uint64(json, "address", vector->address);
        put_string(json, "source", report->outcome ? vector->name : NULL);
        json_writer_end_object(json);
    }
    json_writer_end_array(json);
    put_string(json, "compiler", contents->compiler);
    put_strings(json, "strings", contents->strings);
    json_writer_end_object(json);
}

static void put_candidates(JSONWriter *json, const GPtrArray *candidates)
{
    json_writer_start_array(json, "candidates");
    for (unsigned i = 0; i < candidates->len; i++) {
        const Evidence *evidence = candidates->pdata[i];

        json_writer_start_object(json, NULL);
        json_writer_str(json, "family", evidence->program->chip->part->family);
        json_writer_int64(json, "score", lround(evidence->score));
        put_strings(json, "sfrs", evidence->sfrs);
        put_strings(json, "xdata", evidence->xdata);
        put_strings(json, "lacks", evidence->misfits);
        json_writer_end_object(json);
    }
    json_writer_end_array(json);
}

static void put_bus(JSONWriter *json, const Trial *trial, unsigned n)
{
    const Setup *setup = &trial->setup;
    Bus bus = setup->buses[n];

    json_writer_start_object(json, NULL);
    json_writer_str(json, "scl", pin_name(bus.scl));
    json_writer_str(json, "sda", pin_name(bus.sda));
    json_writer_bool(json, "bit_banged", setup->bit_banged & BIT_ULL(bus.scl));
    json_writer_start_array(json, "chips");
    for (unsigned i = 0; i < trial->traffic.peers->len; i++) {
        const Peer *peer = &g_array_index(trial->traffic.peers, Peer, i);

        if (peer->bus == n) {
            json_writer_start_object(json, NULL);
            json_writer_uint64(json, "address", peer->address);
            put_string(json, "role", companions_role(peer->address));
            put_string(json, "model", report_model(setup, peer));
            json_writer_end_object(json);
        }
    }
    json_writer_end_array(json);
    json_writer_end_object(json);
}

static void put_i2c(JSONWriter *json, const Trial *trial)
{
    const Setup *setup = &trial->setup;

    json_writer_start_array(json, "i2c");
    for (unsigned n = 0; n < setup->num_buses; n++) {
        if (setup_bus_pins(setup) & BIT_ULL(setup->buses[n].scl)) {
            put_bus(json, trial, n);
        }
    }
    json_writer_end_array(json);
    json_writer_uint64(json, "eeprom_size", setup->eeprom.size);
}

static void put_remote(JSONWriter *json, const Remote *remote)
{
    if (remote->pin == NO_PIN) {
        json_writer_null(json, "remote");
        return;
    }
    json_writer_start_object(json, "remote");
    json_writer_str(json, "pin", pin_name(remote->pin));
    json_writer_str(json, "protocol",
                    infrared_protocols[remote->protocol].name);
    if (remote->has_address) {
        json_writer_uint64(json, "address", remote->address);
    } else {
        json_writer_null(json, "address");
    }
    json_writer_start_array(json, "commands");
    for (unsigned n = 0; n < ARRAY_SIZE(remote->commands); n++) {
        if (remote->commands[n]) {
            json_writer_uint64(json, NULL, n);
        }
    }
    json_writer_end_array(json);
    json_writer_end_object(json);
}

static void put_pins(JSONWriter *json, const char *key, PinSet pins)
{
    json_writer_start_array(json, key);
    for (; pins; pins &= pins - 1) {
        json_writer_str(json, NULL, pin_name(ctz64(pins)));
    }
    json_writer_end_array(json);
}

static void put_actions(JSONWriter *json, const char *key,
                        const Action *actions, unsigned count)
{
    json_writer_start_array(json, key);
    for (const Action *a = actions; count--; a++) {
        g_autofree char *code = code_text(a->code);

        json_writer_start_object(json, NULL);
        if (a->kind == ACTION_KEY) {
            json_writer_str(json, "key", code);
        } else if (action_is_on_pin(a)) {
            json_writer_str(json, "pin", pin_name(a->input));
        } else {
            json_writer_uint64(json, "adc", a->input);
            json_writer_uint64(json, "millivolts", a->millivolts);
        }
        json_writer_int64(json, "at_ms", a->at_ms);
        json_writer_int64(json, "for_ms", a->hold_ms);
        json_writer_end_object(json);
    }
    json_writer_end_array(json);
}

static void put_wiring(JSONWriter *json, const Report *report)
{
    const Outcome *outcome = report->outcome;
    const Setup *setup = &outcome->trial->setup;

    put_i2c(json, outcome->trial);
    put_remote(json, &report->identity->search->remote);
    put_actions(json, "key_ladder", (const Action *)outcome->ladder->data,
                outcome->ladder->len);
    put_pins(json, "low_pins", setup->low_pins);
    json_writer_start_array(json, "adc_millivolts");
    for (unsigned n = 0; n < setup->program->chip->adcs; n++) {
        json_writer_uint64(json, NULL, setup->millivolts[n]);
    }
    json_writer_end_array(json);
    json_writer_bool(json, "signal", setup->has_signal);
    put_actions(json, "actions", setup->actions, setup->num_actions);
    json_writer_start_object(json, "standby");
    put_pins(json, "on_when_high",
             outcome->standby.pins & outcome->standby.high);
    put_pins(json, "on_when_low",
             outcome->standby.pins & ~outcome->standby.high);
    json_writer_end_object(json);
}

static void put_stuck(JSONWriter *json, const Node *node)
{
    g_autoptr(GPtrArray) listing = stuck_listing(node);
    g_autoptr(GPtrArray) inputs = stuck_inputs(node);
    g_autoptr(GPtrArray) tried = search_tried(node);

    json_writer_start_object(json, "stuck");
    put_strings(json, "listing", listing);
    put_strings(json, "reads", inputs);
    put_strings(json, "tried", tried);
    json_writer_bool(json, "ran_blank_rom",
                     node->trial->coverage.ran_blank_rom);
    json_writer_end_object(json);
}

static void put_result(JSONWriter *json, const Report *report)
{
    const Trial *trial = report->outcome->trial;
    g_autoptr(GPtrArray) stored = caveats_stored_only(trial);
    g_autoptr(GPtrArray) errors = caveats_guest_errors(trial);
    g_autoptr(GPtrArray) assumed = caveats_assumed(trial);

    put_string(json, "screen", trial->screen.text);
    json_writer_int64(json, "screen_ms", trial->setup.run_ms);
    if (trial->screen.rank < SCREEN_TEXT) {
        put_stuck(json, report->identity->search->best);
    } else {
        json_writer_null(json, "stuck");
    }
    put_strings(json, "stored_only", stored);
    put_strings(json, "logged", errors);
    put_strings(json, "assumed", assumed);
}

char *report_json(const Report *report)
{
    g_autoptr(JSONWriter) json = json_writer_new(true);
    const Chip *chip = report->outcome
                       ? report->outcome->trial->setup.program->chip : NULL;

    json_writer_start_object(json, NULL);
    json_writer_str(json, "family",
                    chip && !g_str_equal(chip->part->family, PLAIN_FAMILY)
                    ? chip->part->family : "unknown");
    put_string(json, "machine", chip ? chip->part->name : report->machine);
    put_dump(json, report);
    put_candidates(json, report->identity->candidates);
    if (chip) {
        json_writer_str(json, "machine_options", chip->machine);
        put_strings(json, "other_machines", report->outcome->alike);
        put_wiring(json, report);
        put_result(json, report);
    }
    put_string(json, "set_file", report->set_file);
    put_string(json, "screenshot", report->screenshot);
    json_writer_uint64(json, "runs", trial_effort().runs);
    json_writer_bool(json, "out_of_time", trials_are_overdue());
    json_writer_end_object(json);
    return g_strconcat(json_writer_get(json), "\n", NULL);
}
