#define _POSIX_C_SOURCE 200809L
#include "task.h"

#include <time.h>

#include "stop.h"

static int64_t microseconds(clockid_t clock)
{
    struct timespec now;
    clock_gettime(clock, &now);
    return (int64_t)now.tv_sec * 1000000 + now.tv_nsec / 1000;
}

int64_t task_clock(void) { return microseconds(CLOCK_MONOTONIC); }

static void start_drive(task *self, uint32_t session)
{
    self->own_session += self->own_session == UINT32_MAX ? 2 : 1;
    self->drive = (task_drive){.session = session, .answer = {.type = LINK_ANSWER, .session = self->own_session}};
    self->assembly.first.session = 0;
    self->status.session = session;
    self->status.situation = 0;
}

rtp_error task_start(task *self, task_settings settings)
{
    /* The answers' session differs from that of an earlier run, so that a rig does not take their counters for stale ones. */
    self->own_session = (uint32_t)microseconds(CLOCK_REALTIME);
    self->settings = settings;
    self->status.size = sizeof self->status;
    self->plan[0].size = sizeof *self->plan;
    self->encounters[0].size = sizeof *self->encounters;
    self->config = self->defaults = rtp_default_config();
    rtp_error error = rtp_self_test(settings.memory, settings.memory_size);
    return error.code ? error : rtp_create(&self->config, settings.memory, settings.memory_size, &self->planner);
}

static void put_reason(task *self, const char *words) { message_put_plain(&self->answer, SECTION_REASON, words, 1, strlen(words)); }

static task_state reject(task *self, const char *why)
{
    self->status.rejections++;
    put_reason(self, why);
    return TASK_STATE_REJECTED;
}

static void put_plan(task *self, const rtp_result *result)
{
    message_writer *answer = &self->answer;
    rtp_alternative alternatives[RTP_MAX_ALTERNATIVES] = {{.size = sizeof *alternatives}};
    char reason[TASK_MAX_REASON];
    size_t count;
    message_put_plain(answer, SECTION_CYCLE, &self->drive.cycle, sizeof self->drive.cycle, 1);
    message_put(answer, SECTION_TRAJECTORY, self->plan, sizeof *self->plan, self->drive.plan_count);
    message_put(answer, SECTION_RESULT, result, sizeof *result, 1);
    if (!rtp_get_maneuver(self->planner, self->encounters, TASK_MAX_ENCOUNTERS, &count).code)
        message_put(answer, SECTION_MANEUVER, self->encounters, sizeof *self->encounters, count);
    if (!rtp_get_alternatives(self->planner, alternatives, RTP_MAX_ALTERNATIVES, &count).code)
        message_put(answer, SECTION_ALTERNATIVES, alternatives, sizeof *alternatives, count);
    if (!rtp_get_conflict(self->planner, self->conflict, TASK_MAX_ENCOUNTERS, &count).code)
        message_put_plain(answer, SECTION_CONFLICT, self->conflict, sizeof *self->conflict, count);
    if (!rtp_get_reason(self->planner, reason, sizeof reason).code) put_reason(self, reason);
}

/* Makes the planner fit the request: a new one for another configuration, and a reset one for a new drive. */
static rtp_error prepare_planner(task *self)
{
    if (!self->planner || memcmp(&self->config, &self->request.config, sizeof self->config) != 0) {
        rtp_destroy(self->planner);
        self->config = self->request.config;
        self->drive.cycle = 0;
        return rtp_create(&self->config, self->settings.memory, self->settings.memory_size, &self->planner);
    }
    return self->drive.cycle == 0 ? rtp_reset(self->planner) : (rtp_error){.size = sizeof(rtp_error)};
}

static task_state plan(task *self, int64_t now)
{
    task_drive *drive = &self->drive;
    wire_status *status = &self->status;
    drive->fresh = false;
    status->situation = drive->whole;
    if (self->request.problem[0]) return reject(self, self->request.problem);
    rtp_error error = prepare_planner(self);
    if (error.code) return reject(self, error.message);

    rtp_result result = {.size = sizeof result};
    int64_t started = task_clock();
    error = rtp_plan(self->planner, &self->request.situation, self->plan, TASK_MAX_STATES, &result);
    status->plan_microseconds = (uint32_t)(task_clock() - started);
    if (error.code == RTP_ERROR_INTERNAL) self->planner = NULL;
    if (error.code) return reject(self, error.message);

    status->plans++;
    if (status->plan_microseconds > status->worst_plan_microseconds) status->worst_plan_microseconds = status->plan_microseconds;
    drive->plan_count = (size_t)result.count;
    drive->braking = self->config.comfort_braking;
    drive->planned_at = now;
    drive->stopping = false;
    put_plan(self, &result);

    recorder *log = self->settings.recorder;
    if (log && drive->cycle == 0) recorder_begin(log, self->planner, self->request.name);
    if (log && !recorder_add(log, self->planner)) status->unrecorded++;
    drive->cycle++;
    return TASK_STATE_PLANNED;
}

/* The stop begins where the last plan stands when input turns stale, so it is the same in every period. */
static task_state stop(task *self, bool explain)
{
    self->status.stops += !self->drive.stopping;
    self->drive.stopping = true;
    double time = self->plan[0].time + 1e-6 * (double)self->settings.stale_after;
    size_t count = stop_along(self->plan, self->drive.plan_count, time, self->drive.braking, self->stop, TASK_MAX_STATES);
    message_put(&self->answer, SECTION_TRAJECTORY, self->stop, sizeof *self->stop, count);
    if (explain) put_reason(self, "input is stale, so the task brakes to a stop along its last plan");
    return TASK_STATE_STOPPING;
}

static void send_answer(task *self)
{
    link_header header = self->drive.answer;
    header.copies = self->drive.copies;
    for (int copy = 0; copy < header.copies; copy++) {
        for (header.fragment = 0; header.fragment < link_fragment_count(header.message_length); header.fragment++) {
            uint8_t datagram[LINK_MAX_DATAGRAM];
            self->settings.send(datagram, link_write(header, self->answer.bytes, datagram));
        }
    }
}

/* One cycle. Rejected input is as good as none, so it too ends in a stop. */
static void run_cycle(task *self, int64_t now)
{
    task_drive *drive = &self->drive;
    self->answer.length = 0;
    task_state state = drive->fresh ? plan(self, now) : TASK_STATE_IDLE;
    bool stale = drive->plan_count >= 2 && (uint64_t)now - (uint64_t)drive->planned_at > (uint64_t)self->settings.stale_after;
    self->status.state = stale ? stop(self, state == TASK_STATE_IDLE) : state;
    message_put_plain(&self->answer, SECTION_RELEASE, rtp_version(), 1, strlen(rtp_version()));
    message_put(&self->answer, SECTION_STATUS, &self->status, sizeof self->status, 1);

    drive->answer.counter++;
    drive->answer.stamp = now;
    drive->answer.message_length = (uint32_t)self->answer.length;
    send_answer(self);
}

void task_period(task *self, int64_t now)
{
    /* A rig that has gone is not answered for ever. By then any stop has long ended. */
    const int64_t farewell = 30000000;
    task_drive *drive = &self->drive;
    if (drive->session && (drive->fresh || now - drive->planned_at < self->settings.stale_after + farewell)) run_cycle(self, now);
}

static bool count(task *self, link_verdict verdict)
{
    wire_status *status = &self->status;
    uint64_t *counts[LINK_VERDICTS] = {&status->accepted,      &status->too_short, &status->corrupt,
                                       &status->wrong_version, &status->stale,     &status->repeated};
    ++*counts[verdict];
    return verdict == LINK_ACCEPTED;
}

bool task_admit(task *self, const uint8_t *datagram, size_t size, link_header *header)
{
    link_verdict verdict = link_parse(datagram, size, header);
    if (verdict != LINK_ACCEPTED) return count(self, verdict);
    if (header->type < LINK_SITUATION || header->type > LINK_RESTART) return count(self, LINK_CORRUPT);
    return header->session != self->last_session || count(self, LINK_STALE);
}

static link_verdict step(task *self, const link_header *header)
{
    task_drive *drive = &self->drive;
    if (drive->answer.counter && header->stamp < drive->answer.stamp) return LINK_STALE;
    if (drive->answer.counter && header->stamp == drive->answer.stamp) return send_answer(self), LINK_REPEATED;
    if (header->counter == 0 || header->counter == drive->whole) run_cycle(self, header->stamp);
    return LINK_ACCEPTED;
}

static link_verdict collect(task *self, const link_header *header, const uint8_t *payload)
{
    link_verdict verdict = link_assemble(&self->assembly, header, payload);
    if (verdict == LINK_ACCEPTED && self->assembly.missing == 0) {
        message_decode(self->assembly.bytes, header->message_length, &self->defaults, &self->request);
        self->drive.whole = header->counter;
        self->drive.fresh = true;
    }
    return verdict;
}

void task_receive(task *self, const link_header *header, const uint8_t *payload)
{
    if (header->session != self->drive.session) self->last_session = self->drive.session;
    if (header->session != self->drive.session || header->type == LINK_RESTART) start_drive(self, header->session);
    if (header->type == LINK_RESTART) {
        rtp_destroy(self->planner);
        self->planner = NULL;
    }

    self->drive.copies = header->copies;
    self->drive.lock_step = header->type != LINK_SITUATION;
    if (header->type == LINK_RESTART) count(self, LINK_ACCEPTED);
    else count(self, header->type == LINK_STEP ? step(self, header) : collect(self, header, payload));
}
