// Gives obstacles and lines of every sort through the C++ header, and saves the cycle as a log at the path that it is given.
#include <rtplanner.hpp>

#include "check.h"

static std::array<std::byte, 8 << 20> memory;

static void save(FILE *log, const rtp::planner &planner, bool start)
{
    static std::array<std::byte, 1 << 16> room;
    rtp::span<std::byte> bytes = room;
    ACCEPTED(start ? planner.record_start(bytes) : planner.record_cycle(bytes));
    CHECK(fwrite(bytes.data(), 1, bytes.size(), log) == bytes.size());
}

int main(int count, char **words)
{
    CHECK(count == 2);
    rtp::planner planner;
    rtp_config config = rtp_default_config();
    config.lead_braking = 7, config.reaction_time = 0.4, config.full_gap_speed = 9;
    config.vehicle_gap = 0.6, config.pedestrian_gap = 1.1, config.cyclist_gap = 1.6;
    ACCEPTED(planner.create(config, memory));

    auto ego = rtp::make<rtp_state>();
    ego.speed = 10;
    auto path = rtp::make_array<rtp_path_point, 2>();
    path[0].x = -10, path[1].x = 300;
    for (auto &point : path) point.left = 5.25, point.right = 1.75;
    auto places = rtp::make_array<rtp_predicted_state, 2>(), ride = places;
    places[0].x = 50, places[1].x = 70, places[1].y = -4;
    ride[0].x = 30, ride[1].x = 70, ride[1].time = 8;
    std::array obstacles{
        rtp::fixed_obstacle(1, 4.5, 1.8, places[0], RTP_TYPE_PARKED),
        rtp::fixed_obstacle(2, 0.5, 0.5, places[1], RTP_TYPE_PEDESTRIAN, RTP_MARK_PRIORITY),
        rtp::moving_obstacle(3, 1.8, 0.6, ride, RTP_TYPE_CYCLIST, RTP_MARK_PRIORITY | RTP_MARK_VOUCHED),
        rtp::moving_obstacle(4, 4.5, 1.8, ride),
    };
    std::array lines{
        rtp::stop_line(11, RTP_LINE_CLOSED, 150, 2, 9),
        rtp::stop_line(12, RTP_LINE_STOP_SIGN, 90, 0),
        rtp::stop_line(13, RTP_LINE_AMBER, 150, 0, 2),
        rtp::keep_clear(14, 91, 110, 0),
    };

    auto trajectory = rtp::make_array<rtp_state, 128>();
    rtp_result result;
    auto situation = rtp::situation(ego, path, obstacles, lines);
    situation.friction = 0.7, situation.gradient = -0.03, situation.following_time = 1.8;
    ACCEPTED(planner.plan(situation, trajectory, result));
    printf("%llu", static_cast<unsigned long long>(result.given_up));
    result.given_up = RTP_RULE_COMFORT | RTP_RULE_QUEUE;
    CHECK(rtp::gave_up(result, RTP_RULE_QUEUE | RTP_RULE_SAFE_END) && !rtp::gave_up(result, RTP_RULE_SAFE_END));
    FILE *log = fopen(words[1], "wb");
    CHECK(log);
    save(log, planner, true), save(log, planner, false);
    return fclose(log);
}
