# find_package(RtPlanner) gives the target RtPlanner::RtPlanner, wherever the package has been put.
if(NOT TARGET RtPlanner::RtPlanner)
    # Where /lib is a link to /usr/lib, only the real path has include/ beside it.
    get_filename_component(_rtplanner_prefix "${CMAKE_CURRENT_LIST_DIR}" REALPATH)
    get_filename_component(_rtplanner_prefix "${_rtplanner_prefix}/../../.." ABSOLUTE)
    add_library(RtPlanner::RtPlanner SHARED IMPORTED)
    set_target_properties(RtPlanner::RtPlanner PROPERTIES
        IMPORTED_LOCATION "${_rtplanner_prefix}/lib/librtplanner.so.@VERSION@"
        IMPORTED_SONAME librtplanner.so.@MAJOR@
        INTERFACE_INCLUDE_DIRECTORIES "${_rtplanner_prefix}/include")
    unset(_rtplanner_prefix)
endif()
