// drive.c again, with the C++ header.
#include <array>
#include <cstdio>
#include <rtplanner.hpp>

static std::array<std::byte, 16 << 20> memory;

static bool failed(const rtp_error &error)
{
    if (error.code) std::fprintf(stderr, "%s\n", error.message);
    return error.code;
}

int main()
{
    rtp::planner planner;
    if (failed(rtp::self_test(memory)) || failed(planner.create(rtp_default_config(), memory))) return 1;

    auto ego = rtp::make<rtp_state>();
    ego.speed = 12;
    auto path = rtp::make_array<rtp_path_point, 2>();
    path[0].x = -10, path[1].x = 300;
    for (auto &point : path) point.left = 5.25, point.right = 1.75, point.oncoming_left = 3.5;
    auto place = rtp::make_array<rtp_predicted_state, 1>();
    place[0].x = 50, place[0].y = -0.5;
    std::array cars{rtp::fixed_obstacle(7, 4.5, 1.8, place[0])};

    auto trajectory = rtp::make_array<rtp_state, 256>();
    rtp_result result;
    if (failed(planner.plan(rtp::situation(ego, path, cars), trajectory, result))) return 1;

    char reason[256];
    if (failed(planner.reason(reason))) return 1;
    std::printf("%s\n", reason);
    for (int i = 0; i < result.count; i += 10)
        std::printf("%4.1f s  x %5.1f m  y %4.1f m  %4.1f m/s\n", trajectory[i].time, trajectory[i].x, trajectory[i].y,
                    trajectory[i].speed);
}
