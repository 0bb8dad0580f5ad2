# Sets the variable to the build of the library that suits the current project: linux-x64, linux-arm64, "none" if neither does,
# or "unknown" if the toolchain file names no processor.
#
# Toolchain files spell one processor in many ways, and "arm" may mean 32 or 64 bits, so the size of a pointer decides where the
# name does not. A project with no language has no such size, which is why the 64-bit cores are also listed by name.
function(_rtplanner_platform variable)
    string(TOLOWER "${CMAKE_SYSTEM_PROCESSOR}" name)
    set(x64 "x86[-_]64|amd64|x64|core(2|i7)-64")
    set(arm64 "aarch64|arm64|armv[89]|neoverse|cortex[-_]?(a(3[45]|5[357]|65|7[2-8]|[3-7][0-9][0-9])|x[0-9])")
    set(big_endian_or_32_bit "aarch64_be|armeb|armv8[lb]$")
    if(CMAKE_SIZEOF_VOID_P EQUAL 8)
        string(APPEND x64 "|x86|i[3-6]86")
        string(APPEND arm64 "|arm|cortex")
    endif()

    if((CMAKE_SYSTEM_NAME AND NOT CMAKE_SYSTEM_NAME STREQUAL "Linux")
       OR (CMAKE_SIZEOF_VOID_P AND NOT CMAKE_SIZEOF_VOID_P EQUAL 8)
       OR name MATCHES "^(${big_endian_or_32_bit})")
        set(${variable} none PARENT_SCOPE)
    elseif(name MATCHES "^(${x64})")
        set(${variable} linux-x64 PARENT_SCOPE)
    elseif(name MATCHES "^(${arm64})")
        set(${variable} linux-arm64 PARENT_SCOPE)
    elseif(name STREQUAL "")
        set(${variable} unknown PARENT_SCOPE)
    else()
        set(${variable} none PARENT_SCOPE)
    endif()
endfunction()
