/* Feeds the task seeded mutations of real messages and datagrams, with the planner behind it. Built with the address and
 * undefined-behaviour sanitizers. Usage: fuzz_link MESSAGE_FILE ROUNDS */
#include "../../../hil/ecu/task.h"
#include "traffic.h"

static traffic dice;
static task the_task;
static link_assembly answers;

/* The runtime keeps one small block from its start for the life of the process. */
const char *__lsan_default_suppressions(void) { return "leak:librtplanner.so"; }

static size_t below(size_t limit) { return (size_t)uniform(&dice, 0, (double)limit); }

/* Whatever comes in, what goes out is sound, and never reports a fault of the library. */
static void check_answer(const uint8_t *datagram, size_t size)
{
    const char fault[] = "failed a check of its own";
    link_header header;
    CHECK(link_parse(datagram, size, &header) == LINK_ACCEPTED && header.type == LINK_ANSWER);
    if (link_assemble(&answers, &header, datagram + sizeof header) != LINK_ACCEPTED || answers.missing) return;
    for (size_t at = 0; at + sizeof fault < header.message_length; at++)
        CHECK(memcmp(answers.bytes + at, fault, sizeof fault - 1) != 0);
}

/* Changes a bit, a byte, a count or a number from `from` on, or cuts the end off. */
static size_t mutate(uint8_t *bytes, size_t from, size_t size)
{
    static const uint32_t counts[] = {0, 1, 2, 7, 8, 0xFFFF, 0x10000, 0x7FFFFFFF, 0x80000000, 0xFFFFFFFF};
    static const double numbers[] = {0, -0.0, 1, -1, 1e-300, 1e-9, 0.5, 30, 1e4, -1e6, 1e9, 1e300, __builtin_inf(), __builtin_nan("")};
    if (size < from + sizeof(double)) return size;
    size_t at = from + below(size - from - sizeof(double) + 1);
    switch (below(8)) {
    case 0: bytes[at] ^= (uint8_t)(1 << below(8)); break;
    case 1: bytes[at] = (uint8_t)below(256); break;
    case 2: case 3: memcpy(bytes + at / 4 * 4, &counts[below(COUNT(counts))], sizeof *counts); break;
    case 4: return below(4) ? size : at;
    default: memcpy(bytes + at / 8 * 8, &numbers[below(COUNT(numbers))], sizeof *numbers); break;
    }
    return size;
}

/* Passes a copy of exactly the datagram's size, so that reading one byte too many is caught. */
static void deliver(uint8_t *datagram, size_t size, bool damaged)
{
    link_header header;
    if (damaged && below(2)) {
        size = mutate(datagram, 0, size);
    } else if (damaged) {
        mutate(datagram, 4, sizeof header);
        uint32_t crc = link_checksum(datagram, size - sizeof crc);
        memcpy(datagram + size - sizeof crc, &crc, sizeof crc);
    }

    uint8_t *copy = memcpy(malloc(size + !size), datagram, size);
    if (task_admit(&the_task, copy, size, &header)) task_receive(&the_task, &header, copy + sizeof header);
    free(copy);
}

static void send_message(link_header header, const uint8_t *message, bool damaged)
{
    uint8_t datagram[LINK_MAX_DATAGRAM];
    for (header.fragment = 0; header.fragment < link_fragment_count(header.message_length); header.fragment++)
        deliver(datagram, link_write(header, message, datagram), damaged && below(2));
}

/* The offset of a section's header, or of an element of a small section: where a change does most to the decoder. */
static size_t some_section(const uint8_t *message, size_t size, size_t from)
{
    size_t chosen = from, seen = 0;
    for (size_t at = from; at < size;) {
        uint16_t element;
        uint32_t count;
        memcpy(&element, message + at + 2, sizeof element);
        memcpy(&count, message + at + 4, sizeof count);
        if (below(++seen) == 0) chosen = at;
        at += 8 + ((size_t)element * count + 7) / 8 * 8;
    }
    return chosen;
}

int main(int argc, char **argv)
{
    enum { MEMORY = 16 << 20, ROUNDS_PER_SESSION = 16, PERIOD = 100000, NEAR_HEADER = 96 };
    static uint8_t original[LINK_MAX_MESSAGE], message[LINK_MAX_MESSAGE];
    static request decoded;
    FILE *file = argc == 3 ? fopen(argv[1], "rb") : NULL;
    CHECK(file);
    size_t length = fread(original, 1, sizeof original, file);
    fclose(file);
    ACCEPTED(task_start(&the_task, (task_settings){malloc(MEMORY), MEMORY, 3 * PERIOD, NULL, check_answer}));

    /* The configuration is the first section. Only the decoder gets it changed: a valid one may lift the work limit. */
    size_t after_config = sizeof(rtp_config);
    for (long round = 0; round < atol(argv[2]); round++) {
        size_t size = length, planned = below(4) != 0;
        memcpy(message, original, length);
        for (size_t changes = below(4); changes > 0; changes--) {
            size_t from = some_section(original, length, planned ? after_config : 0),
                   until = below(2) && from + NEAR_HEADER < size ? from + NEAR_HEADER : size;
            size_t cut = mutate(message, from, until);
            size = cut < until ? cut : size;
        }

        uint8_t *exact = memcpy(malloc(size + !size), message, size);
        CHECK(message_decode(exact, size, &the_task.defaults, &decoded) == !decoded.problem[0]);
        free(exact);
        if (!planned) continue;

        link_header header = {.type = LINK_HELD_SITUATION, .copies = 1, .session = (uint32_t)(round / ROUNDS_PER_SESSION + 1),
                              .counter = (uint32_t)round + 1, .stamp = round * PERIOD, .message_length = (uint32_t)size};
        send_message(header, message, below(4) == 0);
        header.type = LINK_STEP, header.message_length = 0, header.counter = 0;
        send_message(header, message, below(8) == 0);
    }

    const wire_status *s = &the_task.status;
    printf("%lu plans, %lu rejections, %lu stops; %lu short, %lu corrupt, %lu wrong version, %lu stale\n",
           s->plans, s->rejections, s->stops, s->too_short, s->corrupt, s->wrong_version, s->stale);
    CHECK(s->plans && s->rejections && s->stops && s->too_short && s->corrupt && s->wrong_version && s->stale);
    return 0;
}
