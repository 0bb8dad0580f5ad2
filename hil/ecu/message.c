#include "message.h"

#include <stdarg.h>
#include <stdio.h>

/* The elements follow, and then zeros up to a multiple of eight bytes. */
typedef struct section_header {
    uint16_t tag, element_size;
    uint32_t count;
} section_header;

typedef struct section {
    const uint8_t *elements;
    size_t element_size, count;
} section;

enum { INPUT_TAGS = SECTION_NAME + 1 };

static size_t padded(size_t bytes) { return (bytes + 7) & ~(size_t)7; }

/* Keeps the first problem. Like every check here it is false on failure. */
__attribute__((format(printf, 2, 3))) static bool fail(request *out, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    if (!out->problem[0]) vsnprintf(out->problem, sizeof out->problem, format, arguments);
    va_end(arguments);
    return false;
}

static bool find_sections(const uint8_t *message, size_t length, section sections[INPUT_TAGS], request *out)
{
    for (size_t at = 0; at < length;) {
        section_header header;
        if (length - at < sizeof header) return fail(out, "the message ends inside a section's header, at byte %zu", at);
        memcpy(&header, message + at, sizeof header);
        at += sizeof header;
        size_t bytes = padded((size_t)header.element_size * header.count);
        if (bytes > length - at) return fail(out, "section %u has %zu bytes, but only %zu are left", header.tag, bytes, length - at);
        if (header.tag == 0 || header.tag >= INPUT_TAGS)
            return fail(out, "section %u is not an input that this task knows", header.tag);
        if (sections[header.tag].elements) return fail(out, "section %u stands twice", header.tag);
        if (header.element_size == 0) return fail(out, "section %u has elements of 0 bytes", header.tag);
        sections[header.tag] = (section){message + at, header.element_size, header.count};
        at += bytes;
    }
    return true;
}

/* Zeroed room for an array, or null. */
static void *take(request *out, size_t size, size_t count)
{
    if (count > (REQUEST_ROOM - out->used) / size)
        return fail(out, "the message needs more than %d bytes once decoded", REQUEST_ROOM), NULL;
    void *start = memset(out->room + out->used, 0, size * count);
    out->used += size * count;
    return start;
}

/* Copies an element over the fields of a struct. Fields that a shorter element lacks keep their values. */
static bool overlay(const section sections[], int tag, size_t index, void *target, size_t size, request *out)
{
    const section *from = &sections[tag];
    if (from->element_size > size - sizeof size || from->element_size % 4 != 0)
        return fail(out, "section %d has elements of %zu bytes, but they must be a multiple of 4 up to %zu", tag,
                    from->element_size, size - sizeof size);
    memcpy(target, &size, sizeof size);
    memcpy((uint8_t *)target + sizeof size, from->elements + index * from->element_size, from->element_size);
    return true;
}

/* A section as an array of structs of the given sizeof; null if it is empty or wrong. */
static void *expand(const section sections[], int tag, size_t size, request *out)
{
    uint8_t *array = sections[tag].count ? take(out, size, sections[tag].count) : NULL;
    for (size_t i = 0; array && i < sections[tag].count; i++)
        if (!overlay(sections, tag, i, array + i * size, size, out)) return NULL;
    return array;
}

static bool in_range(const char *list, size_t index, size_t first, size_t count, size_t available, request *out)
{
    return first + count <= available
           || fail(out, "%s[%zu] has the range %zu to %zu, but its section has %zu", list, index, first, first + count,
                   available);
}

static rtp_occupancy *decode_occupancies(const section sections[], request *out)
{
    size_t count = sections[SECTION_OCCUPANCIES].count;
    const rtp_point *vertices = expand(sections, SECTION_VERTICES, sizeof *vertices, out);
    const wire_occupancy *given = expand(sections, SECTION_OCCUPANCIES, sizeof *given, out);
    rtp_occupancy *all = take(out, sizeof *all, count);
    for (size_t i = 0; i < count && !out->problem[0]; i++) {
        const wire_occupancy *one = &given[i];
        if (in_range("occupancies", i, one->first_vertex, one->vertex_count, sections[SECTION_VERTICES].count, out))
            all[i] = (rtp_occupancy){sizeof *all, one->from, one->until, vertices ? vertices + one->first_vertex : NULL,
                                     one->vertex_count};
    }
    return all;
}

static rtp_obstacle *decode_obstacles(const section sections[], request *out)
{
    size_t count = sections[SECTION_OBSTACLES].count;
    const rtp_occupancy *occupancies = decode_occupancies(sections, out);
    const rtp_predicted_state *states = expand(sections, SECTION_STATES, sizeof *states, out);
    const wire_obstacle *given = expand(sections, SECTION_OBSTACLES, sizeof *given, out);
    rtp_obstacle *all = take(out, sizeof *all, count);
    for (size_t i = 0; i < count && !out->problem[0]; i++) {
        const wire_obstacle *one = &given[i];
        bool polygons = one->kind == RTP_OBSTACLE_OCCUPANCY;
        all[i] = (rtp_obstacle){sizeof *all, one->id, one->kind, one->length, one->width, .probability = one->probability,
                                .type = one->type, .marks = one->marks};
        size_t available = sections[polygons ? SECTION_OCCUPANCIES : SECTION_STATES].count;
        if (!in_range("obstacles", i, one->first, one->count, available, out) || !one->count) continue;
        if (polygons) {
            all[i].occupancies = occupancies + one->first;
            all[i].occupancy_count = one->count;
        } else {
            all[i].states = states + one->first;
            all[i].state_count = one->count;
        }
    }
    return all;
}

bool message_decode(const uint8_t *message, size_t length, const rtp_config *defaults, request *out)
{
    section sections[INPUT_TAGS] = {{0}};
    wire_wishes wishes = {0};
    out->problem[0] = 0;
    out->used = 0;
    out->config = *defaults;
    if (!find_sections(message, length, sections, out)) return false;
    if (sections[SECTION_CONFIG].count) overlay(sections, SECTION_CONFIG, 0, &out->config, sizeof out->config, out);
    if (sections[SECTION_WISHES].count) overlay(sections, SECTION_WISHES, 0, &wishes, sizeof wishes, out);
    if (wishes.alternatives != (int32_t)wishes.alternatives)
        return fail(out, "alternatives must be from 0 to %d", RTP_MAX_ALTERNATIVES);

    size_t letters = sections[SECTION_NAME].count < REQUEST_NAME ? sections[SECTION_NAME].count : REQUEST_NAME - 1;
    if (letters) memcpy(out->name, sections[SECTION_NAME].elements, letters);
    out->name[letters] = 0;

    rtp_situation *situation = &out->situation;
    *situation = (rtp_situation){
        .size = sizeof *situation,
        .path_count = sections[SECTION_PATH].count,
        .obstacle_count = sections[SECTION_OBSTACLES].count,
        .stop_line_count = sections[SECTION_STOP_LINES].count,
        .side_rule_count = sections[SECTION_SIDE_RULES].count,
        .desired_speed = wishes.desired_speed,
        .alternatives = (int32_t)wishes.alternatives,
        .friction = wishes.friction,
        .gradient = wishes.gradient,
        .following_time = wishes.following_time,
    };
    situation->ego = expand(sections, SECTION_EGO, sizeof(rtp_state), out);
    situation->path = expand(sections, SECTION_PATH, sizeof(rtp_path_point), out);
    situation->obstacles = decode_obstacles(sections, out);
    situation->stop_lines = expand(sections, SECTION_STOP_LINES, sizeof(rtp_stop_line), out);
    situation->side_rules = expand(sections, SECTION_SIDE_RULES, sizeof(rtp_side_rule), out);
    situation->goal = expand(sections, SECTION_GOAL, sizeof(rtp_goal), out);
    return !out->problem[0];
}

static void put(message_writer *writer, enum section_tag tag, const uint8_t *elements, size_t stride, size_t skipped, size_t count)
{
    section_header header = {(uint16_t)tag, (uint16_t)(stride - skipped), (uint32_t)count};
    size_t bytes = sizeof header + padded(header.element_size * count);
    if (bytes > sizeof writer->bytes - writer->length) return;

    uint8_t *start = memset(writer->bytes + writer->length, 0, bytes);
    memcpy(start, &header, sizeof header);
    for (size_t i = 0; i < count; i++)
        memcpy(start + sizeof header + i * header.element_size, elements + i * stride + skipped, header.element_size);
    writer->length += bytes;
}

void message_put_plain(message_writer *writer, enum section_tag tag, const void *values, size_t size, size_t count)
{
    put(writer, tag, values, size, 0, count);
}

void message_put(message_writer *writer, enum section_tag tag, const void *structs, size_t size, size_t count)
{
    put(writer, tag, structs, size, sizeof(size_t), count);
}
