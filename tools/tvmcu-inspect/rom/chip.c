/* SPDX-License-Identifier: GPL-2.0-or-later */
/*
 * The parts and their registers, as the emulator describes them
 */

#include "qemu/osdep.h"
#include "qemu/bitops.h"
#include "qobject/qdict.h"
#include "qobject/qjson.h"
#include "qobject/qlist.h"
#include "lib/util/pin-name.h"
#include "chip.h"
#include "emulator.h"

#define GET(path, property) "{'execute': 'qom-get', 'id': '" property "', " \
    "'arguments': {'path': '" path "', 'property': '" property "'}}\n"

/* Not every machine has an answer to each. */
static const char questions[] =
    "{'execute': 'qmp_capabilities'}\n"
    GET("/machine/soc", "parts") GET("/machine/soc", "tables")
    GET("/machine", "core-mhz")
    GET("/machine", "i2c0-scl") GET("/machine", "i2c0-sda")
    GET("/machine", "i2c1-scl") GET("/machine", "i2c1-sda")
    "{'execute': 'quit'}\n";

#define FOREACH_DICT(list, dict)                                        \
    for (const QListEntry *entry_ = qlist_first(list);                  \
         entry_ && (dict = qobject_to(QDict, qlist_entry_obj(entry_))); \
         entry_ = qlist_next(entry_))

static GPtrArray *parts;
static GHashTable *chips;

static const char *get_name(const QDict *dict, const char *key)
{
    return g_intern_string(qdict_get_str(dict, key));
}

/* The answers that succeeded, by their ids. */
static QDict *parse_answers(const char *output)
{
    g_auto(GStrv) lines = g_strsplit(output, "\n", -1);
    QDict *answers = qdict_new();

    for (char **line = lines; *line; line++) {
        QObject *object = qobject_from_json(*line, NULL);
        QDict *reply = qobject_to(QDict, object);

        if (reply && qdict_haskey(reply, "id") &&
            qdict_haskey(reply, "return")) {
            qdict_put_obj(answers, qdict_get_str(reply, "id"),
                          qobject_ref(qdict_get(reply, "return")));
        }
        qobject_unref(object);
    }
    return answers;
}

static QDict *ask(const char *machine, GError **error)
{
    g_autofree char *firmware = emulator_scratch_name();
    const char *const arguments[] = {
        "-M", machine, "-kernel", firmware, "-S", "-display", "none",
        "-qmp", "stdio", NULL
    };
    g_autoptr(GError) failure = NULL;
    g_autoptr(QDict) answers = NULL;
    g_autofree char *output = NULL;

    /* Without firmware, the machine would look for its demo. */
    if (!g_file_set_contents(firmware, "\x80\xfe", -1, error)) {
        return NULL;
    }
    output = emulator_run(NULL, arguments, questions, &failure);
    if (failure) {
        g_autofree char *first = g_strndup(output, strcspn(output, "\n"));

        g_set_error(error, failure->domain, failure->code, "-M %s: %s", machine,
                    *first && *first != '{' ? first : failure->message);
        return NULL;
    }
    answers = parse_answers(output);
    if (!qdict_get_qdict(answers, "tables")) {
        g_set_error(error, G_SPAWN_ERROR, G_SPAWN_ERROR_FAILED, "-M %s does "
                    "not describe its chip; is the emulator an older one?",
                    machine);
        return NULL;
    }
    return g_steal_pointer(&answers);
}

static void read_parts(const QList *list)
{
    const QDict *row;

    parts = g_ptr_array_new();
    FOREACH_DICT(list, row) {
        const Part part = {
            get_name(row, "name"), get_name(row, "description"),
            get_name(row, "family"), qdict_get_int(row, "rom-size")
        };

        g_ptr_array_add(parts, g_memdup2(&part, sizeof(part)));
    }
}

static void read_tables(Chip *chip, const QDict *facts)
{
    const QDict *row;

    FOREACH_DICT(qdict_get_qlist(facts, "sfrs"), row) {
        chip->sfrs[qdict_get_int(row, "address") % SFRS] = (Sfr) {
            get_name(row, "name"), get_name(row, "block"),
            qdict_get_int(row, "read-only")
        };
    }
    chip->vectors = g_array_new(false, false, sizeof(Vector));
    FOREACH_DICT(qdict_get_qlist(facts, "vectors"), row) {
        Vector vector = {
            get_name(row, "name"), qdict_get_int(row, "address")
        };

        g_array_append_val(chip->vectors, vector);
    }
    chip->xdata = g_array_new(false, false, sizeof(Region));
    FOREACH_DICT(qdict_get_qlist(facts, "xdata"), row) {
        Region region = {
            get_name(row, "name"), qdict_get_int(row, "address"),
            qdict_get_int(row, "size")
        };

        g_array_append_val(chip->xdata, region);
    }
    FOREACH_DICT(qdict_get_qlist(facts, "ports"), row) {
        unsigned n = qdict_get_int(row, "number") % MAX_PORTS;

        chip->ports[n] = qdict_get_int(row, "address");
        chip->pins |= MAKE_64BIT_MASK(n * PORT_PINS, PORT_PINS);
    }
}

static bool read_pin(const QDict *answers, unsigned bus, const char *line,
                     uint8_t *pin)
{
    g_autofree char *key = g_strdup_printf("i2c%u-%s", bus, line);

    return pin_name_parse(qdict_get_try_str(answers, key) ?: "", pin);
}

static void read_buses(Chip *chip, const QDict *answers)
{
    unsigned n = 0;

    while (n < MAX_BUSES && read_pin(answers, n, "scl", &chip->buses[n].scl) &&
           read_pin(answers, n, "sda", &chip->buses[n].sda)) {
        n++;
    }
    chip->num_buses = n;
}

static Chip *read_chip(const char *machine, const QDict *answers)
{
    const QDict *facts = qdict_get_qdict(answers, "tables");
    const char *banking = qdict_get_str(facts, "banking");
    Chip *chip = g_new(Chip, 1);

    *chip = (Chip) {
        .machine = g_intern_string(machine),
        .target.name = get_name(facts, "name"),
        .target.rom_size = qdict_get_int(facts, "rom-size"),
        .cycle_ns = qdict_get_int(facts, "cycle-ns"),
        .has_half_speed = qdict_haskey(answers, "core-mhz"),
        .has_movx = qdict_get_bool(facts, "movx"),
        .is_525_lines = qdict_get_bool(facts, "525-lines"),
        .adcs = MIN(qdict_get_int(facts, "adc-inputs"), MAX_ADCS),
        .adc_millivolts = qdict_get_int(facts, "adc-millivolts"),
    };
    for (int i = 0; firmware_banking_names[i]; i++) {
        if (g_str_equal(firmware_banking_names[i], banking)) {
            chip->target.banking = i;
        }
    }
    for (unsigned i = 0; i < parts->len; i++) {
        const Part *part = parts->pdata[i];

        if (part->name == chip->target.name) {
            chip->part = part;
        }
    }
    read_tables(chip, facts);
    read_buses(chip, answers);
    return chip;
}

const Chip *chip_get(const char *machine, GError **error)
{
    Chip *chip = chips ? g_hash_table_lookup(chips, machine) : NULL;
    g_autoptr(QDict) answers = chip ? NULL : ask(machine, error);

    if (answers) {
        if (!chips) {
            chips = g_hash_table_new(g_str_hash, g_str_equal);
            read_parts(qdict_get_qlist(answers, "parts"));
        }
        chip = read_chip(machine, answers);
        g_hash_table_insert(chips, (char *)chip->machine, chip);
    }
    return chip;
}

const GPtrArray *chip_parts(void)
{
    return parts;
}

const Sfr *chip_sfr(const Chip *chip, unsigned address)
{
    const Sfr *sfr = &chip->sfrs[address % SFRS];

    return address >= FIRST_SFR && sfr->name ? sfr : NULL;
}

bool sfr_is_in_cpu(const Sfr *sfr)
{
    return strstr(sfr->block, "core");
}

bool sfr_is_for_adc(const Sfr *sfr)
{
    return strstr(sfr->block, "adc") || strstr(sfr->block, "aft");
}

bool sfr_is_for_video(const Sfr *sfr)
{
    static const char *const words[] = {
        "display", "sync", "txt", "acquisition", "capture", "slicer", "dram",
    };

    for (size_t i = 0; i < ARRAY_SIZE(words); i++) {
        if (strstr(sfr->block, words[i])) {
            return true;
        }
    }
    return false;
}

int chip_port(const Chip *chip, unsigned address)
{
    for (int n = 0; n < MAX_PORTS && address >= FIRST_SFR; n++) {
        if (chip->ports[n] == address) {
            return n;
        }
    }
    return -1;
}

const Region *chip_xdata_at(const Chip *chip, uint16_t address)
{
    for (unsigned i = 0; i < chip->xdata->len; i++) {
        const Region *region = &g_array_index(chip->xdata, Region, i);

        if (address - region->start < region->size) {
            return region;
        }
    }
    return NULL;
}
