// The frame, the partition and scenes through the C++ header, and so through every C function of theirs. The overtake is
// that of the example: the fast car's front reaches the slow car's rear at 3.9 s, and its rear that car's front at 5.9 s.
#include <algorithm>
#include <cmath>
#include <rtplanner.hpp>

#include "check.h"

constexpr int steps = 10;
constexpr double cost_with_margin = 40.3724966;

static std::array<std::byte, 16 << 20> memory, more_memory;
static double centres[4][steps + 1];

static bool near(double value, double known, double tolerance = 1e-6) { return std::fabs(value - known) <= tolerance; }

static void frame_of_a_circle()
{
    constexpr double radius = 100;
    auto path = rtp::make_array<rtp_path_point, 101>();
    for (std::size_t i = 0; i < path.size(); i++)
        path[i].x = radius * std::sin(i / radius), path[i].y = radius * (1 - std::cos(i / radius)), path[i].left = path[i].right = 2;

    rtp::frame frame;
    double length;
    rtp_path_pose pose;
    rtp_point world;
    rtp_frenet_point frenet;
    ACCEPTED(frame.create(rtp_frame_default_config(), memory));
    REJECTED(frame.pose_at(0, pose), RTP_ERROR_INVALID_VALUE, "has no path");
    ACCEPTED(frame.set_path(path, length));
    ACCEPTED(frame.pose_at(50, pose));
    CHECK(near(length, 100, 0.3) && near(pose.heading, 0.5, 0.01) && near(pose.curvature, 1 / radius, 1e-3));
    ACCEPTED(frame.to_world(50, 1.5, world));
    ACCEPTED(frame.to_frenet(world.x, world.y, frenet));
    CHECK(near(std::hypot(world.x, world.y - radius), radius - 1.5, 0.3) && near(frenet.s, 50, 1e-3) && near(frenet.r, 1.5, 1e-3));
    REJECTED(frame.pose_at(NAN, pose), RTP_ERROR_INVALID_VALUE, "s is NaN");
}

static int32_t cell(rtp::partition &partition, rtp_side slow, rtp_side fast)
{
    int32_t found;
    ACCEPTED(partition.cell_of(0, std::array{slow, fast}, found));
    return found;
}

static void graphs(rtp::partition &partition)
{
    const int32_t behind = cell(partition, RTP_SIDE_BEHIND, RTP_SIDE_RIGHT),
                  cutting_in = cell(partition, RTP_SIDE_LEFT, RTP_SIDE_FRONT);
    const int32_t between = cell(partition, RTP_SIDE_BEHIND, RTP_SIDE_FRONT);
    std::array<int32_t, 16> room;
    rtp::span<int32_t> cells;
    rtp_listing_outcome outcome;
    ACCEPTED(partition.cells(cells = room, outcome));
    CHECK(outcome == RTP_LISTING_COMPLETE && cells.size() >= 4 && rtp_partition_peak_cells(partition.get()) >= cells.size());
    ACCEPTED(partition.cells_at(0, cells = {room.data(), 1}, outcome));
    CHECK(outcome == RTP_LISTING_BUFFER_FULL && cells.size() == 1);
    ACCEPTED(partition.locate(0, 0, 0, cells = room, outcome));
    CHECK(cells.size() == 1 && cells[0] == behind);
    ACCEPTED(partition.successors(behind, 2, cells = room, outcome));
    CHECK(std::count(cells.begin(), cells.end(), between) == 1 && std::count(cells.begin(), cells.end(), cutting_in) == 0);
    ACCEPTED(partition.neighbours(cutting_in, cells = room, outcome));
    CHECK(std::count(cells.begin(), cells.end(), between) == 1);

    int32_t trapeze;
    std::array<rtp_side, 2> sides;
    ACCEPTED(partition.signature_of(cutting_in, trapeze, sides));
    CHECK(trapeze == 0 && sides[0] == RTP_SIDE_LEFT && sides[1] == RTP_SIDE_FRONT);

    std::array<rtp_trapeze, 2> trapeze_room;
    std::array<rtp_frenet_point, 10> corner_room;
    std::array<rtp_time_window, steps> window_room;
    rtp::span<rtp_trapeze> trapezes = trapeze_room;
    rtp::span<rtp_frenet_point> corners = corner_room;
    rtp::span<rtp_time_window> windows = window_room;
    ACCEPTED(partition.trapezes(trapezes));
    CHECK(trapezes.size() == 1 && trapezes[0].start_s < 0 && trapezes[0].start_right == -1 && trapezes[0].end_left == 4.5);
    ACCEPTED(partition.polygon(behind, 0, corners, outcome));
    CHECK(corners.size() == 4
          && std::any_of(corners.begin(), corners.end(), [](auto &at) { return near(at.s, 25, 1e-5) && near(at.r, -1, 1e-5); }));

    bool adjacent;
    rtp_time_margin margin;
    ACCEPTED(partition.validity_set(behind, between, windows, outcome));
    CHECK(windows.size() == 1 && windows[0].from == 0 && near(windows[0].until, 3.9));
    ACCEPTED(rtp_partition_adjacent(partition.get(), behind, between, 4, &adjacent));
    CHECK(!adjacent);
    ACCEPTED(partition.continuous_margin(std::array{behind, between}, std::array{1.0}, margin));
    CHECK(near(margin.seconds, 2.9) && margin.time == 1 && margin.from == behind && margin.to == between);
    ACCEPTED(partition.discrete_margin(std::array{behind, between}, margin));
    CHECK(margin.seconds == 3);
    REJECTED(partition.continuous_margin(std::array{behind, between}, {}, margin), RTP_ERROR_NULL_POINTER, "times is null");
}

// The scene's own dynamics and cost as matrices. They lack the cost's constant: the square of the target speed at each sample.
static void own_model(rtp::scene_planner &planner, rtp_scene scene)
{
    const double start[] = {0, 0, 20, 0}, a[] = {1, 0, 1, 0, 0, 1, 0, 1, 0, 0, 1, 0, 0, 0, 0, 1}, b[] = {0.5, 0, 0, 0.5, 1, 0, 0, 1};
    const double rows[] = {1, 0, -1, 0, 0, 1, 0, -1}, bounds[] = {2.5, 5, 2.5, 2.5}, l[] = {0, 0, -40, 0, 0, 0};
    double q[6][6] = {};
    q[1][1] = q[2][2] = q[3][3] = 2;
    rtp_model model = {sizeof model, 4, 2, 4, start, a, b, rows, bounds, q[0], l};
    rtp_scene_result result;
    scene.model = &model;
    ACCEPTED(planner.solve(scene, result));
    CHECK(near(result.cost + steps * 20 * 20, cost_with_margin, 1e-5));
    model.q = nullptr;
    REJECTED(planner.solve(scene, result), RTP_ERROR_NULL_POINTER, "model.q is null");
    model.states = 1 << 30;
    REJECTED(planner.solve(scene, result), RTP_ERROR_OVER_CAPACITY, "max_model_states is 4");
}

static void plans(rtp::partition &partition, rtp_traffic &traffic)
{
    rtp_scene scene = {sizeof scene, &traffic, 0, 0, 20, 0, 0, 35, -5, 2.5, 2.5, 0.2, 20, 0, 1, 1, 1, 0, 0, 1, nullptr};
    rtp::scene_planner first, planner;
    rtp_scene_result result;
    ACCEPTED(first.create(rtp_scene_default_config(), more_memory));
    planner = std::move(first);
    REJECTED(first.prepare(scene), RTP_ERROR_NULL_POINTER, "planner is null");
    ACCEPTED(planner.prepare(scene));
    ACCEPTED(planner.solve(scene, result));
    CHECK(result.status == RTP_STATUS_OPTIMAL && near(result.cost, cost_with_margin));

    std::array<double, 64> state_room, control_room;
    std::array<rtp_side, 32> side_room;
    std::array<rtp_encounter, 16> encounter_room;
    rtp::span<double> states = state_room, controls = control_room;
    rtp::span<rtp_side> sides = side_room;
    rtp::span<rtp_encounter> maneuver = encounter_room;
    ACCEPTED(planner.states(states));
    ACCEPTED(planner.controls(controls));
    ACCEPTED(planner.sides(sides));
    ACCEPTED(planner.maneuver(maneuver));
    CHECK(states.size() == 4 * (steps + 1) && controls.size() == 2 * steps && near(states[6], 20 + controls[0]));
    CHECK(sides.size() == 2 * steps && sides[0] == RTP_SIDE_BEHIND && sides[steps - 1] == RTP_SIDE_FRONT
          && sides[2 * steps - 1] == RTP_SIDE_BEHIND);
    CHECK(!maneuver.empty() && maneuver[0].from < maneuver[0].until);

    std::array<int32_t, steps + 1> staying_behind;
    staying_behind.fill(cell(partition, RTP_SIDE_BEHIND, RTP_SIDE_RIGHT));
    ACCEPTED(planner.solve_along(scene, partition, staying_behind, result));
    ACCEPTED(planner.states(states = state_room));
    CHECK(result.cost > cost_with_margin && near(states[4 * steps], centres[0][steps] - 5));
    own_model(planner, scene);

    std::array<int32_t, 4> id_room;
    rtp::span<int32_t> conflict = id_room;
    const rtp_scene_options explain = {sizeof explain, RTP_ORDER_GUIDED, true, 0, 0};
    scene.min_speed = 20, scene.max_slope = 0;
    ACCEPTED(planner.solve(scene, result, &explain));
    ACCEPTED(planner.conflict(conflict));
    CHECK(result.status == RTP_STATUS_INFEASIBLE && conflict.size() == 1 && conflict[0] == 1);

    traffic.steps = -1;
    REJECTED(planner.solve(scene, result), RTP_ERROR_INVALID_VALUE, "steps is -1");
    traffic.steps = 1000;
    REJECTED(planner.solve(scene, result), RTP_ERROR_OVER_CAPACITY, "steps is 1000, but max_steps is 40");
    REJECTED(rtp_scene_prepare(reinterpret_cast<rtp_scene_planner *>(partition.get()), &scene), RTP_ERROR_NULL_POINTER, "not a handle");
}

int main()
{
    auto start = rtp::make<rtp_runtime_counters>(), end = start;
    ACCEPTED(rtp_read_runtime_counters(&start));
    ACCEPTED(rtp::self_test(memory));
    frame_of_a_circle();

    for (int p = 0; p <= steps; p++) centres[0][p] = 30 + 14 * p, centres[2][p] = -19 + 24 * p, centres[3][p] = 3.5;
    const rtp_scene_obstacle cars[] = {{sizeof *cars, 1, 5, 2, 0, centres[0], centres[1]},
                                       {sizeof *cars, 2, 5, 2, 0, centres[2], centres[3]}};
    const rtp_road_station road[] = {{sizeof *road, 0, -1, 4.5}, {sizeof *road, 1000, -1, 4.5}};
    rtp_traffic traffic = {sizeof traffic, 1, steps, road, 2, cars, 2};
    rtp::partition partition;
    ACCEPTED(partition.create(rtp_partition_default_config(), memory));
    ACCEPTED(partition.load(traffic));
    graphs(partition);
    plans(partition, traffic);

    ACCEPTED(rtp_read_runtime_counters(&end));
    CHECK(end.allocated_bytes == start.allocated_bytes && end.collections == 0);
}
