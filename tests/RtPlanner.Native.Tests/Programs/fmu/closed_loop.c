/* Drives two differently configured instances of each FMU in turn, each beside the same drive through rtplanner.h. The two
 * drives share no state, and must agree in every bit. */
#define _GNU_SOURCE
#include <link.h>

#include "../allocations.h"
#include "rig.h"

enum { CYCLES = 220, CAPACITY = 256, TURN_INTERVALS = 32 };

typedef struct pair {
    block block;
    vehicle car, twin;
    rtp_config config;
    double friction, gradient, following_time;
    rtp_planner *planner;
    rtp_state trajectory[CAPACITY];
    rtp_result result;
} pair;

/* The prediction that the manual states. On a turn, each state must also lie on the circle that the object drives. */
static rtp_obstacle predict(road_user u, double now, double horizon, rtp_predicted_state states[])
{
    int intervals = u.yaw_rate != 0 ? TURN_INTERVALS : u.speed != 0;
    for (int k = 0; k <= intervals; k++) {
        double t = k ? horizon * k / intervals : 0, a = u.yaw_rate * t / 2, chord = u.speed * t * (a == 0 ? 1 : sin(a) / a);
        states[k] = (rtp_predicted_state){sizeof *states, now + t, u.x + chord * cos(u.heading + a),
                                          u.y + chord * sin(u.heading + a), .heading = u.heading + 2 * a};
        road_user truth = road_user_at(u.id - road_user_at(0, 0).id, now + t);
        CHECK(hypot(states[k].x - truth.x, states[k].y - truth.y) < 1e-9 && fabs(states[k].heading - truth.heading) < 1e-9);
    }
    return (rtp_obstacle){sizeof(rtp_obstacle), .id = u.id, .kind = intervals ? RTP_OBSTACLE_MOVING : RTP_OBSTACLE_FIXED,
                          .length = u.length, .width = u.width, .states = states, .state_count = (size_t)intervals + 1,
                          .type = (rtp_obstacle_type)u.type, .marks = (uint32_t)u.marks};
}

static void drive_through_header(pair *p, double now)
{
    rtp_predicted_state states[ROAD_USERS][TURN_INTERVALS + 1];
    rtp_obstacle obstacles[ROAD_USERS];
    for (int i = 0; i < ROAD_USERS; i++)
        obstacles[i] = predict(road_user_at(i, now), now, p->config.steps * p->config.step, states[i]);
    const vehicle *car = &p->twin;
    double wheelbase = p->config.wheelbase;
    rtp_state ego = {sizeof ego, now, car->x, car->y, car->heading, tan(car->steering_angle) / wheelbase,
                     car->speed, car->acceleration};
    rtp_situation situation = {sizeof situation, &ego, street, COUNT(street), obstacles, ROAD_USERS, lines, COUNT(lines),
                               .desired_speed = desired_speed, .friction = p->friction, .gradient = p->gradient,
                               .following_time = p->following_time};
    ACCEPTED(rtp_plan(p->planner, &situation, p->trajectory, CAPACITY, &p->result));

    const rtp_state *a = p->trajectory;
    while (a[1].time < now + STEP) a++;
    double share = (now + STEP - a->time) / (a[1].time - a->time);
    move(&p->twin, wheelbase, a->acceleration + share * (a[1].acceleration - a->acceleration),
         atan(wheelbase * (a->curvature + share * (a[1].curvature - a->curvature))));
}

static void compare(const pair *p, int cycle)
{
    const block *b = &p->block;
    char reason[2048];
    ACCEPTED(rtp_get_reason(p->planner, reason, sizeof reason));
    CHECK(memcmp(&p->car, &p->twin, sizeof p->car) == 0 && strcmp(reason, get_text(b, "reason")) == 0);
#define SAME(field) CHECK(get(b, "result." #field) == (double)p->result.field)
    SAME(outcome), SAME(level), SAME(cause), SAME(threat), SAME(margin), SAME(clearance), SAME(cost), SAME(proved), SAME(work);
    SAME(carried_over), SAME(blocked), SAME(blocker), SAME(given_up);
#undef SAME
    CHECK(get(b, "trajectory.count") == p->result.count);

    /* Each cycle reads another eighth of the states. Those past the count repeat the last one. */
    for (int i = cycle % 8; i < CAPACITY; i += 8) {
        const rtp_state *state = &p->trajectory[i < p->result.count ? i : p->result.count - 1];
#define SAME(field) CHECK(get(b, at("trajectory." #field, (size_t)i)) == state->field)
        SAME(time), SAME(x), SAME(y), SAME(heading), SAME(curvature), SAME(speed), SAME(acceleration);
    }
}

static void start(pair *p, const fmu *f, bool altered)
{
    p->config = rtp_default_config();
    instantiate(&p->block, f);
    if (altered) {
        set(&p->block, "config.wheelbase", p->config.wheelbase = 2.8);
        set(&p->block, "config.output_step", p->config.output_step = 0.075);
        set(&p->block, "config.vehicle_gap", p->config.vehicle_gap = 0.7);
        set(&p->block, "config.steps", p->config.steps = 14);
        set(&p->block, "config.work_limit", (double)(p->config.work_limit = 350000));
        set(&p->block, "friction", p->friction = 0.6);
        set(&p->block, "gradient", p->gradient = -0.04);
        set(&p->block, "following_time", p->following_time = 1.8);
    }
    set_street(&p->block);
    initialize(&p->block);
    size_t size = rtp_memory_size(&p->config);
    ACCEPTED(rtp_create(&p->config, malloc(size), size, &p->planner));
    p->car = p->twin = (vehicle){.speed = 10};
    p->trajectory->size = sizeof *p->trajectory;
    p->result.size = sizeof p->result;
}

static int count_copy(struct dl_phdr_info *loaded, size_t size, void *count)
{
    (void)size;
    *(int *)count += strstr(loaded->dlpi_name, "/librtplanner") != NULL;
    return 0;
}

int main(int argc, char **argv)
{
    static pair pairs[4];
    int count = 2 * (argc - 1), copies = 0;
    CHECK(count > 0 && count <= (int)COUNT(pairs));
    for (int i = 0; i < count; i++) start(&pairs[i], load_fmu(argv[1 + i / 2]), i % 2);

    /* One library is this program's, and the FMUs share the other. */
    dl_iterate_phdr(count_copy, &copies);
    CHECK(copies == 2);

    long before = allocations;
    for (int cycle = 0; cycle < CYCLES; cycle++) {
        for (pair *p = pairs; p < pairs + count; p++) {
            drive_through_header(p, p->block.time);
            drive(&p->block, &p->car);
            compare(p, cycle);
            CHECK(p->block.time > GREEN_AT || p->car.x + p->config.length - p->config.rear_overhang <= LIGHT_X);
        }
    }
    CHECK(before > 0 && allocations == before);

    for (pair *p = pairs; p < pairs + count; p++) {
        printf("FMI %d: at x = %.3f m after %d equal cycles\n", version_of(&p->block), p->car.x, CYCLES);
        CHECK(p->car.x > LIGHT_X && p->block.messages == 0 && call(&p->block, "Terminate") == OK);
        free_block(&p->block);
    }
    return 0;
}
