// RtPlanner for C++17: handles that end with their scope, and spans for pointers with counts. It throws nothing and uses no
// heap. Each member calls the C function of the same name, which rtplanner.h documents; get() gives the C handle.
// Outputs get their size field set here. An output span is shortened to what was written.
#ifndef RTPLANNER_HPP
#define RTPLANNER_HPP

#include <array>
#include <cstddef>
#include <iterator>
#include <limits>
#include <memory>
#include <type_traits>
#include <utility>

#include "rtplanner.h"

namespace rtp {

// A view of an array, a std::array, a std::vector or a std::span.
template <class T> class span {
public:
    constexpr span() noexcept = default;
    constexpr span(T *data, std::size_t size) noexcept : data_(data), size_(size) {}

    template <class Range, class Element = std::remove_pointer_t<decltype(std::data(std::declval<Range &>()))>,
              class = std::enable_if_t<std::is_convertible_v<Element (*)[], T (*)[]>>>
    constexpr span(Range &&range) noexcept : span(std::data(range), std::size(range)) {}

    constexpr T *data() const noexcept { return data_; }
    constexpr std::size_t size() const noexcept { return size_; }
    constexpr bool empty() const noexcept { return size_ == 0; }
    constexpr T *begin() const noexcept { return data_; }
    constexpr T *end() const noexcept { return data_ + size_; }
    constexpr T &operator[](std::size_t index) const noexcept { return data_[index]; }

private:
    T *data_ = nullptr;
    std::size_t size_ = 0;
};

// A struct of zeros with its size set. Configurations come from their default functions instead.
template <class T> constexpr T make() noexcept
{
    T value{};
    value.size = sizeof value;
    return value;
}

template <class T, std::size_t N> constexpr std::array<T, N> make_array() noexcept
{
    std::array<T, N> values{};
    for (std::size_t i = 0; i < N; i++) values[i].size = sizeof(T);
    return values;
}

// A line that is in force from one time until another, or for ever.
inline rtp_stop_line stop_line(int32_t id, rtp_stop_line_kind kind, double distance, double from,
                               double until = std::numeric_limits<double>::infinity()) noexcept
{
    auto line = make<rtp_stop_line>();
    line.id = id, line.kind = kind, line.distance = distance;
    line.from = from, line.until = until;
    return line;
}

// A stretch of the path in which the ego must not come to rest. It goes into the list of stop lines.
inline rtp_stop_line keep_clear(int32_t id, double distance, double end_distance, double from,
                                double until = std::numeric_limits<double>::infinity()) noexcept
{
    auto line = stop_line(id, RTP_LINE_KEEP_CLEAR, distance, from, until);
    line.end_distance = end_distance;
    return line;
}

// These structs point to their arguments, which must outlive them.
inline rtp_obstacle moving_obstacle(int32_t id, double length, double width, span<const rtp_predicted_state> states,
                                    rtp_obstacle_type type = RTP_TYPE_UNKNOWN, uint32_t marks = RTP_MARK_NONE) noexcept
{
    auto obstacle = make<rtp_obstacle>();
    obstacle.id = id, obstacle.length = length, obstacle.width = width;
    obstacle.states = states.data(), obstacle.state_count = states.size();
    obstacle.type = type, obstacle.marks = marks;
    return obstacle;
}

inline rtp_obstacle fixed_obstacle(int32_t id, double length, double width, const rtp_predicted_state &place,
                                   rtp_obstacle_type type = RTP_TYPE_UNKNOWN, uint32_t marks = RTP_MARK_NONE) noexcept
{
    auto obstacle = moving_obstacle(id, length, width, {&place, 1}, type, marks);
    obstacle.kind = RTP_OBSTACLE_FIXED;
    return obstacle;
}

// The goal, the desired speed, the friction, the gradient and the following time start as zero; set them in what it returns.
inline rtp_situation situation(const rtp_state &ego, span<const rtp_path_point> path, span<const rtp_obstacle> obstacles = {},
                               span<const rtp_stop_line> stop_lines = {}, span<const rtp_side_rule> side_rules = {}) noexcept
{
    auto all = make<rtp_situation>();
    all.ego = &ego;
    all.path = path.data(), all.path_count = path.size();
    all.obstacles = obstacles.data(), all.obstacle_count = obstacles.size();
    all.stop_lines = stop_lines.data(), all.stop_line_count = stop_lines.size();
    all.side_rules = side_rules.data(), all.side_rule_count = side_rules.size();
    return all;
}

// Whether the result's trajectory does not keep a rule, or one of several rtp_rule_kinds that are or-ed together.
constexpr bool gave_up(const rtp_result &result, uint64_t rules) noexcept { return (result.given_up & rules) != 0; }

[[nodiscard]] inline rtp_error self_test(span<std::byte> memory) noexcept { return rtp_self_test(memory.data(), memory.size()); }

namespace detail {

template <class T> T *sized(T &output) noexcept { return &(output = make<T>()); }

template <class T> T *sized(span<T> output) noexcept
{
    if constexpr (std::is_class_v<T>)
        if (!output.empty()) output[0].size = sizeof(T);
    return output.data();
}

// Calls a function that ends in an output list, and shortens the span to the count.
template <class T, class Function, class Handle> rtp_error fill(span<T> &output, Function function, Handle *handle) noexcept
{
    std::size_t count = 0;
    const rtp_error error = function(handle, sized(output), output.size(), &count);
    output = {output.data(), error.code ? 0 : count};
    return error;
}

// The same for a question to the partition.
template <class T, class Function, class... Inputs>
rtp_error list(span<T> &output, rtp_listing_outcome &outcome, Function function, Inputs... inputs) noexcept
{
    auto listing = make<rtp_listing>();
    const rtp_error error = function(inputs..., sized(output), output.size(), &listing);
    output = {output.data(), static_cast<std::size_t>(listing.count)};
    outcome = listing.outcome;
    return error;
}

// Owns a handle but not its memory, which must outlive it. It can be moved and not copied.
template <class Handle, class Config, auto Create, auto Destroy> class handle {
public:
    [[nodiscard]] rtp_error create(const Config &config, span<std::byte> memory) noexcept
    {
        Handle *created = nullptr;
        handle_.reset();
        const rtp_error error = Create(&config, memory.data(), memory.size(), &created);
        handle_.reset(created);
        return error;
    }

    Handle *get() const noexcept { return handle_.get(); }
    explicit operator bool() const noexcept { return get() != nullptr; }

private:
    struct destroyer {
        void operator()(Handle *owned) const noexcept { Destroy(owned); }
    };
    std::unique_ptr<Handle, destroyer> handle_;
};

} // namespace detail

class planner : public detail::handle<rtp_planner, rtp_config, rtp_create, rtp_destroy> {
public:
    std::size_t trajectory_capacity() const noexcept { return rtp_trajectory_capacity(get()); }
    [[nodiscard]] rtp_error reset() noexcept { return rtp_reset(get()); }

    // The trajectory's first result.count states are written.
    [[nodiscard]] rtp_error plan(const rtp_situation &situation, span<rtp_state> trajectory, rtp_result &result) noexcept
    {
        result.size = sizeof result;
        return rtp_plan(get(), &situation, detail::sized(trajectory), trajectory.size(), &result);
    }

    [[nodiscard]] rtp_error maneuver(span<rtp_encounter> &out) const noexcept { return detail::fill(out, rtp_get_maneuver, get()); }
    [[nodiscard]] rtp_error alternatives(span<rtp_alternative> &out) const noexcept
    {
        return detail::fill(out, rtp_get_alternatives, get());
    }
    [[nodiscard]] rtp_error conflict(span<int32_t> &ids) const noexcept { return detail::fill(ids, rtp_get_conflict, get()); }
    [[nodiscard]] rtp_error reason(span<char> text) const noexcept { return rtp_get_reason(get(), text.data(), text.size()); }

    std::size_t record_capacity() const noexcept { return rtp_record_capacity(get()); }
    [[nodiscard]] rtp_error record_start(span<std::byte> &out) const noexcept { return detail::fill(out, rtp_record_start, get()); }
    [[nodiscard]] rtp_error record_cycle(span<std::byte> &out) const noexcept { return detail::fill(out, rtp_record_cycle, get()); }
};

class frame : public detail::handle<rtp_frame, rtp_frame_config, rtp_frame_create, rtp_frame_destroy> {
public:
    [[nodiscard]] rtp_error set_path(span<const rtp_path_point> path, double &length) noexcept
    {
        return rtp_frame_set_path(get(), path.data(), path.size(), &length);
    }
    [[nodiscard]] rtp_error pose_at(double s, rtp_path_pose &out) const noexcept
    {
        return rtp_frame_pose_at(get(), s, detail::sized(out));
    }
    [[nodiscard]] rtp_error to_world(double s, double r, rtp_point &out) const noexcept
    {
        return rtp_frame_to_world(get(), s, r, detail::sized(out));
    }
    [[nodiscard]] rtp_error to_frenet(double x, double y, rtp_frenet_point &out) const noexcept
    {
        return rtp_frame_to_frenet(get(), x, y, detail::sized(out));
    }
};

class partition : public detail::handle<rtp_partition, rtp_partition_config, rtp_partition_create, rtp_partition_destroy> {
public:
    using cell_span = span<int32_t>;
    using outcome = rtp_listing_outcome;

    [[nodiscard]] rtp_error load(const rtp_traffic &traffic) noexcept { return rtp_partition_load(get(), &traffic); }
    [[nodiscard]] rtp_error trapezes(span<rtp_trapeze> &out) const noexcept { return detail::fill(out, rtp_partition_trapezes, get()); }
    [[nodiscard]] rtp_error cell_of(int32_t trapeze, span<const rtp_side> sides, int32_t &cell) noexcept
    {
        return rtp_partition_cell_of(get(), trapeze, sides.data(), sides.size(), &cell);
    }
    [[nodiscard]] rtp_error signature_of(int32_t cell, int32_t &trapeze, span<rtp_side> sides) noexcept
    {
        return rtp_partition_signature_of(get(), cell, &trapeze, sides.data(), sides.size());
    }

    [[nodiscard]] rtp_error cells(cell_span &out, outcome &all) noexcept { return detail::list(out, all, rtp_partition_cells, get()); }
    [[nodiscard]] rtp_error cells_at(double time, cell_span &out, outcome &all) noexcept
    {
        return detail::list(out, all, rtp_partition_cells_at, get(), time);
    }
    [[nodiscard]] rtp_error locate(double s, double r, double time, cell_span &out, outcome &all) noexcept
    {
        return detail::list(out, all, rtp_partition_locate, get(), s, r, time);
    }
    [[nodiscard]] rtp_error polygon(int32_t cell, double time, span<rtp_frenet_point> &out, outcome &all) noexcept
    {
        return detail::list(out, all, rtp_partition_polygon, get(), cell, time);
    }
    [[nodiscard]] rtp_error successors(int32_t cell, int32_t sample, cell_span &out, outcome &all) noexcept
    {
        return detail::list(out, all, rtp_partition_successors, get(), cell, sample);
    }
    [[nodiscard]] rtp_error neighbours(int32_t cell, cell_span &out, outcome &all) noexcept
    {
        return detail::list(out, all, rtp_partition_neighbours, get(), cell);
    }
    [[nodiscard]] rtp_error validity_set(int32_t first, int32_t second, span<rtp_time_window> &out, outcome &all) noexcept
    {
        return detail::list(out, all, rtp_partition_validity_set, get(), first, second);
    }
    [[nodiscard]] rtp_error discrete_margin(span<const int32_t> path, rtp_time_margin &out) noexcept
    {
        return rtp_partition_discrete_margin(get(), path.data(), path.size(), detail::sized(out));
    }

    // There is one time fewer than there are cells.
    [[nodiscard]] rtp_error continuous_margin(span<const int32_t> path, span<const double> times, rtp_time_margin &out) noexcept
    {
        return rtp_partition_continuous_margin(get(), path.data(), path.size(),
                                               times.size() + 1 < path.size() ? nullptr : times.data(), detail::sized(out));
    }
};

class scene_planner : public detail::handle<rtp_scene_planner, rtp_scene_config, rtp_scene_create, rtp_scene_destroy> {
public:
    [[nodiscard]] rtp_error prepare(const rtp_scene &scene) noexcept { return rtp_scene_prepare(get(), &scene); }
    [[nodiscard]] rtp_error solve(const rtp_scene &scene, rtp_scene_result &result, const rtp_scene_options *options = nullptr) noexcept
    {
        return rtp_scene_solve(get(), &scene, options, detail::sized(result));
    }
    [[nodiscard]] rtp_error solve_along(const rtp_scene &scene, partition &cells, span<const int32_t> path, rtp_scene_result &result,
                                        const rtp_scene_options *options = nullptr) noexcept
    {
        return rtp_scene_solve_along(get(), &scene, cells.get(), path.data(), path.size(), options, detail::sized(result));
    }

    [[nodiscard]] rtp_error states(span<double> &out) const noexcept { return detail::fill(out, rtp_scene_get_states, get()); }
    [[nodiscard]] rtp_error controls(span<double> &out) const noexcept { return detail::fill(out, rtp_scene_get_controls, get()); }
    [[nodiscard]] rtp_error sides(span<rtp_side> &out) const noexcept { return detail::fill(out, rtp_scene_get_sides, get()); }
    [[nodiscard]] rtp_error maneuver(span<rtp_encounter> &out) const noexcept
    {
        return detail::fill(out, rtp_scene_get_maneuver, get());
    }
    [[nodiscard]] rtp_error conflict(span<int32_t> &ids) const noexcept { return detail::fill(ids, rtp_scene_get_conflict, get()); }
    [[nodiscard]] rtp_error reason(span<char> text) const noexcept { return rtp_scene_get_reason(get(), text.data(), text.size()); }
};

} // namespace rtp

#endif
