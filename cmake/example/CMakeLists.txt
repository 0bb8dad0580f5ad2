# A project of its own: copy this folder anywhere.
#   cmake -B build -DCMAKE_PREFIX_PATH=UNPACKED_PACKAGE    uses a package, or without the option an installed one
#   cmake -B build -DRTPLANNER_GIT=URL                     builds the library from source, which needs the .NET SDK
cmake_minimum_required(VERSION 3.18)
project(RtPlannerExample C CXX)

if(RTPLANNER_GIT)
    include(FetchContent)
    set(RTPLANNER_GIT_TAG main CACHE STRING "The branch, tag or commit to build")
    FetchContent_Declare(RtPlanner GIT_REPOSITORY "${RTPLANNER_GIT}" GIT_TAG "${RTPLANNER_GIT_TAG}" SOURCE_SUBDIR cmake)
    FetchContent_MakeAvailable(RtPlanner)
else()
    find_package(RtPlanner 0.1 REQUIRED)
endif()

add_executable(plan plan.c)
add_executable(drive drive.c)
add_executable(drive_cpp drive.cpp)
target_compile_features(drive_cpp PRIVATE cxx_std_17)

enable_testing()
foreach(example plan drive drive_cpp)
    target_link_libraries(${example} PRIVATE RtPlanner::RtPlanner)
    add_test(NAME ${example} COMMAND ${example})
endforeach()
