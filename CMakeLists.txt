cmake_minimum_required(VERSION 3.25)

# The level that is tested and measured. It has to come first to replace CMake's own -O3.
set(CMAKE_CXX_FLAGS_RELEASE "-O2 -DNDEBUG" CACHE STRING "The compiler's flags for a release")
project(fxrack VERSION 1.1.0 DESCRIPTION "Real-time effects rack for guitar and voice" LANGUAGES CXX)

option(FXRACK_TESTS "Build the tests and benchmarks" OFF)
option(FXRACK_FUZZERS "Link the fuzz targets with libFuzzer, which takes Clang" OFF)
option(FXRACK_DSP_ONLY "Build only the dsp library and its tests" OFF)

set(CMAKE_CXX_STANDARD 20)
set(CMAKE_CXX_STANDARD_REQUIRED ON)
set(CMAKE_CXX_EXTENSIONS OFF)
set(CMAKE_EXPORT_COMPILE_COMMANDS ON)
set(CMAKE_RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})
if(NOT CMAKE_BUILD_TYPE)
  set(CMAKE_BUILD_TYPE Release)
endif()
add_compile_options(-Wall -Wextra -Wpedantic -Wshadow -Wconversion -Wno-sign-conversion
                    -Wno-missing-field-initializers -fno-math-errno -fno-semantic-interposition)

# Every aarch64 has NEON. Choosing it at run time, Highway 1.0 would demand AES too, which a Raspberry Pi 4 lacks, and
# this is its only switch for that.
if(CMAKE_SYSTEM_PROCESSOR STREQUAL "aarch64")
  add_compile_definitions(TOOLCHAIN_MISS_SYS_AUXV_H)
endif()

find_package(PkgConfig REQUIRED)
find_package(Threads REQUIRED)

# Reading the standard headers is most of what a file costs to compile or lint, so a folder's files are compiled as
# one, and their private names must differ. Highway's kernels include themselves, every effect has its own
# params(), and Xlib has macros for common words, so those stay apart.
function(add_by_folder target)
  target_sources(${target} PRIVATE ${ARGN})
  set_target_properties(${target} PROPERTIES UNITY_BUILD ON UNITY_BUILD_MODE GROUP)
  target_compile_options(${target} PRIVATE $<$<CXX_COMPILER_ID:GNU>:-Wno-subobject-linkage>)
  foreach(source ${ARGN})
    file(STRINGS ${source} stays_apart REGEX "^#define HWY_TARGET_INCLUDE|^#include <X11|^EffectType .*_effect\\(\\)")
    cmake_path(GET source PARENT_PATH folder)
    cmake_path(GET folder FILENAME group)
    if(NOT stays_apart)
      set_source_files_properties(${source} PROPERTIES UNITY_GROUP ${group})
    endif()
  endforeach()
endfunction()

# Include paths that have been released go on working, through a header that forwards to today's.
set(moved_list ${PROJECT_SOURCE_DIR}/app/package/moved_headers.txt)
set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS ${moved_list})
file(STRINGS ${moved_list} moves REGEX "^[^#]")
foreach(move ${moves})
  separate_arguments(move)
  list(POP_FRONT move released_path)
  list(TRANSFORM move REPLACE ".+" "#include \"\\0\"\n")
  list(JOIN move "" includes)
  file(CONFIGURE OUTPUT moved/${released_path} CONTENT "${includes}")
endforeach()

add_subdirectory(dsp)
if(NOT FXRACK_DSP_ONLY)
  add_subdirectory(ui)
  add_subdirectory(app)
  add_subdirectory(app/package)
endif()
if(FXRACK_TESTS)
  enable_testing()
  add_subdirectory(tests)
endif()
