/* A vehicle model and a street for the FMU: a parked car, an oncoming car, a turning cyclist, a red light, and a
 * junction after it to keep clear. */
#ifndef RIG_H
#define RIG_H

#include "importer.h"

#define STEP 0.1
#define LIGHT_X 130.0
#define GREEN_AT 17.0

typedef struct vehicle { double x, y, heading, speed, acceleration, steering_angle; } vehicle;
typedef struct road_user { int id, type; double x, y, heading, speed, yaw_rate, length, width; int marks; } road_user;

static const rtp_path_point street[] = {
    {sizeof *street, .x = -10, .left = 5.25, .right = 1.75, .oncoming_left = 3.5, .speed_limit = 12},
    {sizeof *street, .x = 150, .left = 5.25, .right = 2.0, .oncoming_left = 3.5, .oncoming_right = 0.25, .speed_limit = 10},
    {sizeof *street, .x = 400, .y = 10, .left = 5.0, .right = 1.75, .oncoming_left = 3.25},
};
static const rtp_stop_line lines[] = {
    {sizeof *lines, .id = 90, .distance = LIGHT_X + 10, .from = 1, .until = GREEN_AT},
    {sizeof *lines, .id = 91, .distance = LIGHT_X + 11, .until = 1000, .end_distance = LIGHT_X + 25, .kind = RTP_LINE_KEEP_CLEAR},
};
static const double desired_speed = 11;

enum { ROAD_USERS = 3 };

static inline road_user road_user_at(int index, double time)
{
    const road_user users[ROAD_USERS] = {
        {7, 2, 60, -0.5, 0, 0, 0, 4.5, 1.8, RTP_MARK_NONE},
        {8, 1, 70 - 12 * time, 3.5, M_PI, 12, 0, 4.8, 1.9, RTP_MARK_PRIORITY},
        {9, 3, 95 + 10 * sin(0.4 * time), -4 - 10 * (1 - cos(0.4 * time)), -0.4 * time, 4, -0.4, 1.8, 0.6, RTP_MARK_VOUCHED},
    };
    return users[index];
}

static inline void set_street(const block *b)
{
    set(b, "path.count", COUNT(street));
    for (size_t i = 0; i < COUNT(street); i++) {
#define SET(field) set(b, at("path." #field, i), street[i].field)
        SET(x), SET(y), SET(left), SET(right), SET(oncoming_left), SET(oncoming_right), SET(speed_limit);
#undef SET
    }
    set(b, "stop_lines.count", COUNT(lines));
    for (size_t i = 0; i < COUNT(lines); i++) {
#define SET(field) set(b, at("stop_lines." #field, i), lines[i].field)
        SET(id), SET(distance), SET(from), SET(until), SET(kind), SET(end_distance);
#undef SET
    }
    set(b, "desired_speed", desired_speed);
}

static inline void set_sensors(const block *b, const vehicle *car)
{
#define SET(field) set(b, "ego." #field, car->field)
    SET(x), SET(y), SET(heading), SET(speed), SET(acceleration), SET(steering_angle);
#undef SET
    set(b, "objects.count", ROAD_USERS);
    for (int i = 0; i < ROAD_USERS; i++) {
#define SET(field) set(b, at("objects." #field, (size_t)i), road_user_at(i, b->time).field)
        SET(id), SET(type), SET(x), SET(y), SET(heading), SET(speed), SET(yaw_rate), SET(length), SET(width), SET(marks);
#undef SET
    }
}

/* A kinematic single-track model, whose actuators reach the command at the end of the step. */
static inline void move(vehicle *car, double wheelbase, double acceleration, double steering_angle)
{
    const int parts = 10;
    double jerk = (acceleration - car->acceleration) / parts, turn = (steering_angle - car->steering_angle) / parts;
    for (int i = 0; i < parts; i++) {
        car->speed = fmax(0, car->speed + (car->acceleration + (i + 0.5) * jerk) * STEP / parts);
        car->heading += car->speed * tan(car->steering_angle + (i + 0.5) * turn) / wheelbase * STEP / parts;
        car->x += car->speed * cos(car->heading) * STEP / parts;
        car->y += car->speed * sin(car->heading) * STEP / parts;
    }
    car->acceleration = acceleration;
    car->steering_angle = steering_angle;
}

/* One step of the closed loop. */
static inline void drive(block *b, vehicle *car)
{
    set_sensors(b, car);
    CHECK(step(b, STEP) == OK);
    move(car, get(b, "config.wheelbase"), get(b, "command.acceleration"), get(b, "command.steering_angle"));
}

static inline vehicle start_drive(block *b, const fmu *f)
{
    instantiate(b, f);
    set_street(b);
    initialize(b);
    return (vehicle){.speed = 10};
}

/* A hash of every numeric output whose name starts with the prefix. */
static inline uint64_t hash_outputs(const block *b, const char *prefix)
{
    uint64_t hash = 0, values[LONGEST_ARRAY];
    const description *d = &b->fmu->description;
    for (const variable *v = d->variables; v < d->variables + d->count; v++) {
        if (strcmp(v->causality, "output") || !strcmp(v->type, "String") || strncmp(v->name, prefix, strlen(prefix))) continue;
        memset(values, 0, v->length * sizeof *values);
        CHECK(transfer(b, "Get", v, values) == OK);
        for (size_t i = 0; i < v->length; i++) hash = (hash ^ hash >> 29 ^ values[i]) * 1099511628211u;
    }
    return hash;
}

#endif
