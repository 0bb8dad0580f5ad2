#define _GNU_SOURCE
#include "recorder.h"

#include <ctype.h>
#include <errno.h>
#include <fcntl.h>
#include <pthread.h>
#include <semaphore.h>
#include <stdatomic.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/stat.h>
#include <unistd.h>

#include "message.h"

enum {
    RING_SIZE = 32 << 20, /* Several seconds of the largest cycles, for a disk that pauses. Bytes. */
    MAX_RECORD = 2 * LINK_MAX_MESSAGE,
    MAX_NAMESAKES = 10000,
    THREAD_STACK = 256 << 10
};

/* In the ring, its bytes follow. */
typedef struct entry {
    size_t length;
    char name[REQUEST_NAME]; /* Not empty at the start of a log. */
} entry;

struct recorder {
    int folder, file;
    pthread_t thread;
    sem_t waiting;
    atomic_size_t pushed, popped; /* Bytes since the start; one thread writes each. */
    atomic_bool finishing, failing;
    bool begun;
    uint8_t outgoing[MAX_RECORD], incoming[MAX_RECORD], ring[RING_SIZE];
};

static size_t before_wrap(size_t position, size_t size)
{
    return size < RING_SIZE - position % RING_SIZE ? size : RING_SIZE - position % RING_SIZE;
}

static void copy_in(recorder *self, size_t position, const void *bytes, size_t size)
{
    size_t first = before_wrap(position, size);
    memcpy(self->ring + position % RING_SIZE, bytes, first);
    memcpy(self->ring, (const uint8_t *)bytes + first, size - first);
}

static void copy_out(const recorder *self, size_t position, void *bytes, size_t size)
{
    size_t first = before_wrap(position, size);
    memcpy(bytes, self->ring + position % RING_SIZE, first);
    memcpy((uint8_t *)bytes + first, self->ring, size - first);
}

static bool push(recorder *self, const entry *head)
{
    size_t position = self->pushed;
    if (sizeof *head + head->length > RING_SIZE - (position - self->popped)) return false;
    copy_in(self, position, head, sizeof *head);
    copy_in(self, position + sizeof *head, self->incoming, head->length);
    self->pushed = position + sizeof *head + head->length;
    sem_post(&self->waiting);
    return true;
}

static void close_log(recorder *self)
{
    if (self->file < 0) return;
    fdatasync(self->file);
    close(self->file);
    self->file = -1;
}

static void give_up_log(recorder *self)
{
    fprintf(stderr, "rtplan-ecu: the log of this drive cannot be written: %s\n", strerror(errno));
    self->failing = true;
    close_log(self);
}

static void open_log(recorder *self, const char *name)
{
    close_log(self);
    errno = EEXIST;
    for (int number = 1; self->file < 0 && errno == EEXIST && number <= MAX_NAMESAKES; number++) {
        char path[REQUEST_NAME + 32], suffix[16] = "";
        if (number > 1) snprintf(suffix, sizeof suffix, ".%d", number);
        snprintf(path, sizeof path, "%s%s.rtplog", name, suffix);
        self->file = openat(self->folder, path, O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC, 0666);
    }

    self->failing = false;
    if (self->file < 0) give_up_log(self);
    fsync(self->folder);
}

static void *write_logs(void *argument)
{
    recorder *self = argument;
    while (!self->finishing || self->popped != self->pushed) {
        if (self->popped == self->pushed) {
            if (self->file >= 0) fdatasync(self->file);
            sem_wait(&self->waiting);
            continue;
        }

        entry head;
        copy_out(self, self->popped, &head, sizeof head);
        copy_out(self, self->popped + sizeof head, self->outgoing, head.length);
        self->popped += sizeof head + head.length;
        if (head.name[0]) open_log(self, head.name);
        for (size_t done = 0; self->file >= 0 && done < head.length;) {
            ssize_t written = write(self->file, self->outgoing + done, head.length - done);
            if (written >= 0) done += (size_t)written;
            else if (errno != EINTR) give_up_log(self);
        }
    }

    close_log(self);
    return NULL;
}

recorder *recorder_start(const char *folder)
{
    if ((mkdir(folder, 0777) != 0 && errno != EEXIST) || access(folder, W_OK) != 0) return NULL;
    int descriptor = open(folder, O_RDONLY | O_DIRECTORY | O_CLOEXEC);
    recorder *self = descriptor < 0 ? NULL : calloc(1, sizeof *self);
    if (!self) return NULL;

    self->folder = descriptor;
    self->file = -1;
    sem_init(&self->waiting, 0, 0);
    pthread_attr_t attributes;
    pthread_attr_init(&attributes);
    pthread_attr_setstacksize(&attributes, THREAD_STACK);
    errno = pthread_create(&self->thread, &attributes, write_logs, self);
    return errno ? NULL : self;
}

void recorder_begin(recorder *self, const rtp_planner *planner, const char *name)
{
    /* The name comes from the network, so nothing in it may lead out of the folder or hide the file. */
    entry head = {0};
    snprintf(head.name, sizeof head.name, "%s", name[0] ? name : "drive");
    for (char *letter = head.name; *letter; letter++)
        if (*letter == '/' || iscntrl((unsigned char)*letter) || (letter == head.name && *letter == '.')) *letter = '_';
    self->begun = !rtp_record_start(planner, self->incoming, MAX_RECORD, &head.length).code && push(self, &head);
}

bool recorder_add(recorder *self, const rtp_planner *planner)
{
    entry head = {0};
    return self->begun && !rtp_record_cycle(planner, self->incoming, MAX_RECORD, &head.length).code && push(self, &head)
           && !self->failing;
}

void recorder_finish(recorder *self)
{
    self->finishing = true;
    sem_post(&self->waiting);
    pthread_join(self->thread, NULL);
}
