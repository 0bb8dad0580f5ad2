#include "link.h"

#include <string.h>

_Static_assert(sizeof(link_header) == 32, "the header has no padding");

uint32_t link_checksum(const uint8_t *bytes, size_t size)
{
    const uint32_t castagnoli = 0x82F63B78;
    static uint32_t table[256];
    for (uint32_t byte = 0; byte < 256 && table[255] == 0; byte++) {
        uint32_t entry = byte;
        for (int bit = 0; bit < 8; bit++) entry = (entry >> 1) ^ (entry & 1 ? castagnoli : 0);
        table[byte] = entry;
    }

    uint32_t crc = UINT32_MAX;
    for (size_t i = 0; i < size; i++) crc = (crc >> 8) ^ table[(crc ^ bytes[i]) & 0xFF];
    return ~crc;
}

size_t link_fragment_count(size_t message_length)
{
    return message_length == 0 ? 1 : (message_length + LINK_FRAGMENT - 1) / LINK_FRAGMENT;
}

static size_t payload_length(const link_header *header)
{
    size_t rest = header->message_length - (size_t)header->fragment * LINK_FRAGMENT;
    return rest < LINK_FRAGMENT ? rest : LINK_FRAGMENT;
}

link_verdict link_parse(const uint8_t *datagram, size_t size, link_header *header)
{
    uint32_t crc;
    if (size < sizeof *header + sizeof crc) return LINK_SHORT;
    memcpy(header, datagram, sizeof *header);
    if (header->magic != LINK_MAGIC) return LINK_CORRUPT;
    if (header->version != LINK_VERSION) return LINK_WRONG_VERSION;

    size_t covered = sizeof *header + header->length;
    if (size < covered + sizeof crc) return LINK_SHORT;
    memcpy(&crc, datagram + covered, sizeof crc);
    bool whole = size == covered + sizeof crc && crc == link_checksum(datagram, covered);
    bool sound = header->session != 0 && header->copies >= 1 && header->copies <= LINK_MAX_COPIES
        && header->message_length <= LINK_MAX_MESSAGE && header->fragment < link_fragment_count(header->message_length)
        && header->length == payload_length(header);
    return whole && sound ? LINK_ACCEPTED : LINK_CORRUPT;
}

link_verdict link_assemble(link_assembly *assembly, const link_header *header, const uint8_t *payload)
{
    /* The difference is signed, so that the counter may wrap. */
    int32_t lead = header->session == assembly->first.session ? (int32_t)(header->counter - assembly->first.counter) : 1;
    if (lead < 0) return LINK_STALE;
    if (lead > 0) {
        assembly->first = *header;
        assembly->missing = link_fragment_count(header->message_length);
        memset(assembly->seen, 0, assembly->missing * sizeof *assembly->seen);
    }

    if (header->message_length != assembly->first.message_length) return LINK_CORRUPT;
    if (assembly->seen[header->fragment]) return LINK_REPEATED;
    memcpy(assembly->bytes + (size_t)header->fragment * LINK_FRAGMENT, payload, header->length);
    assembly->seen[header->fragment] = true;
    assembly->missing--;
    return LINK_ACCEPTED;
}

size_t link_write(link_header header, const uint8_t *message, uint8_t datagram[LINK_MAX_DATAGRAM])
{
    header.magic = LINK_MAGIC;
    header.version = LINK_VERSION;
    header.length = (uint16_t)payload_length(&header);
    memcpy(datagram, &header, sizeof header);
    memcpy(datagram + sizeof header, message + (size_t)header.fragment * LINK_FRAGMENT, header.length);

    size_t covered = sizeof header + header.length;
    uint32_t crc = link_checksum(datagram, covered);
    memcpy(datagram + covered, &crc, sizeof crc);
    return covered + sizeof crc;
}
