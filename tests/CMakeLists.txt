find_package(GTest CONFIG REQUIRED)
include(GoogleTest)

set(timeout_seconds 300)
if(CMAKE_CROSSCOMPILING)
  set(timeout_seconds 3600)  # qemu works out each float by itself
endif()

# Each folder is one program, NAME_tests. Tests compile in half the time at -O1.
function(add_tests name)
  file(GLOB_RECURSE sources CONFIGURE_DEPENDS ${name}/*.cpp)
  add_executable(${name}_tests)
  add_by_folder(${name}_tests ${sources})
  target_compile_options(${name}_tests PRIVATE -O1)
  target_link_libraries(${name}_tests PRIVATE ${ARGN} GTest::gtest_main)
  gtest_discover_tests(${name}_tests DISCOVERY_MODE PRE_TEST NO_PRETTY_VALUES
                       PROPERTIES LABELS ${name} TIMEOUT ${timeout_seconds})
endfunction()

find_package(hwy CONFIG REQUIRED)
file(GLOB sources CONFIGURE_DEPENDS support/*.cpp)
add_library(test_support STATIC)
add_by_folder(test_support ${sources})
target_link_libraries(test_support PUBLIC fxrack_dsp Threads::Threads ${CMAKE_DL_LIBS} PRIVATE hwy::hwy)
add_tests(dsp test_support)
if(FXRACK_DSP_ONLY)
  return()
endif()

# What runs the built program, with its own folders, sound servers and screen.
file(GLOB sources CONFIGURE_DEPENDS studio/*.cpp)
add_library(test_studio STATIC)
add_by_folder(test_studio ${sources})
target_compile_definitions(test_studio PRIVATE FXRACK_PROGRAM="$<TARGET_FILE:fxrack>"
                                               FXRACK_SOURCE="${PROJECT_SOURCE_DIR}")
target_link_libraries(test_studio PUBLIC test_support fxrack_app)

add_tests(ui test_support fxrack_ui)
foreach(name app live window)
  add_tests(${name} test_studio)
  add_dependencies(${name}_tests fxrack)
endforeach()
find_package(X11 REQUIRED)
target_link_libraries(window_tests PRIVATE X11::X11)

# What plays the rack's page in Chromium.
add_library(test_phone STATIC)
add_by_folder(test_phone phone/browser.cpp phone/phone.cpp)
target_compile_options(test_phone PRIVATE -O1)
target_link_libraries(test_phone PUBLIC test_studio)
add_dependencies(test_phone fxrack)
add_tests(page test_phone)
add_dependencies(page_tests test_guests)
add_executable(fxrack_portrait phone/portrait.cpp)
target_link_libraries(fxrack_portrait PRIVATE test_phone)

add_subdirectory(guests)
add_tests(hosting test_studio)
add_dependencies(hosting_tests fxrack test_guests)

add_subdirectory(plugin)

# These run only in the machine that rehearsal/run boots.
file(GLOB sources CONFIGURE_DEPENDS rehearsal/*.cpp)
add_executable(rehearsal_tests)
add_by_folder(rehearsal_tests ${sources})
target_compile_options(rehearsal_tests PRIVATE -O1)
target_link_libraries(rehearsal_tests PRIVATE test_studio GTest::gtest_main)
add_dependencies(rehearsal_tests fxrack)

add_subdirectory(fuzz)

file(GLOB sources CONFIGURE_DEPENDS soak/*.cpp)
add_executable(fxrack_soak)
add_by_folder(fxrack_soak ${sources})
target_compile_options(fxrack_soak PRIVATE -O1)
target_link_libraries(fxrack_soak PRIVATE test_studio)

find_package(benchmark CONFIG REQUIRED)
file(GLOB sources CONFIGURE_DEPENDS bench/*.cpp)
add_executable(fxrack_bench)
add_by_folder(fxrack_bench ${sources})
target_link_libraries(fxrack_bench PRIVATE test_phone test_host benchmark::benchmark_main)
add_dependencies(fxrack_bench fxrack test_guests)
