# Builds the library from source as RtPlanner::RtPlanner, for FetchContent (SOURCE_SUBDIR cmake) and add_subdirectory.
# It needs the .NET 10 SDK, and for ARM64 also clang, lld and llvm. It writes only to the build folder.
cmake_minimum_required(VERSION 3.18)
get_filename_component(root "${CMAKE_CURRENT_SOURCE_DIR}" DIRECTORY)
file(STRINGS "${root}/Directory.Build.props" version REGEX "<Version>")
string(REGEX MATCH "[0-9]+\\.[0-9]+\\.[0-9]+" version "${version}")
project(RtPlanner VERSION ${version} LANGUAGES C)

include(package/lib/cmake/RtPlanner/RtPlannerPlatform.cmake)
_rtplanner_platform(target)
if(NOT target MATCHES "^linux-")
    message(FATAL_ERROR "RtPlanner runs on 64-bit Linux on x86_64 or aarch64, but this project is for '${CMAKE_SYSTEM_NAME}' on "
                        "'${CMAKE_SYSTEM_PROCESSOR}', with pointers of ${CMAKE_SIZEOF_VOID_P} bytes")
endif()

find_program(RTPLANNER_DOTNET dotnet NO_CMAKE_FIND_ROOT_PATH)
if(NOT RTPLANNER_DOTNET)
    message(FATAL_ERROR "Building RtPlanner from source needs the .NET 10 SDK. Without it, use a package and find_package(RtPlanner).")
endif()

set(soname librtplanner.so.${PROJECT_VERSION_MAJOR})
set(library "${CMAKE_CURRENT_BINARY_DIR}/lib/${soname}")
set(published "${CMAKE_CURRENT_BINARY_DIR}/published")
file(GLOB_RECURSE sources CONFIGURE_DEPENDS "${root}/src/*")
add_custom_command(
    OUTPUT "${library}"
    COMMAND "${RTPLANNER_DOTNET}" publish "${root}/src/RtPlanner.Native" --runtime ${target} --disable-build-servers --verbosity quiet
            --artifacts-path "${CMAKE_CURRENT_BINARY_DIR}/dotnet" --output "${published}"
    COMMAND "${CMAKE_COMMAND}" -E copy "${published}/librtplanner.so" "${library}"
    DEPENDS ${sources} "${root}/Directory.Build.props"
    COMMENT "Compiling RtPlanner for ${target}"
    VERBATIM)
add_custom_target(RtPlannerLibrary ALL DEPENDS "${library}")

add_library(RtPlanner::RtPlanner SHARED IMPORTED GLOBAL)
add_dependencies(RtPlanner::RtPlanner RtPlannerLibrary)
set_target_properties(RtPlanner::RtPlanner PROPERTIES
    IMPORTED_LOCATION "${library}"
    IMPORTED_SONAME ${soname}
    INTERFACE_INCLUDE_DIRECTORIES "${root}/src/RtPlanner.Native/include")
