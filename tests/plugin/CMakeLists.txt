add_library(test_host STATIC host/test_host.cpp)
target_compile_options(test_host PRIVATE -O1)
target_link_libraries(test_host PUBLIC test_studio fxrack_plugin)

# plugin_tests play the plug-ins' code in their own process, and so also under the sanitizers. daw_tests put the built
# bundle into other people's hosts; Ardour's are left to the rehearsal.
file(GLOB plugin_sources CONFIGURE_DEPENDS *.cpp)
file(GLOB daw_sources CONFIGURE_DEPENDS daw/*.cpp)
foreach(name plugin daw)
  add_executable(${name}_tests)
  add_by_folder(${name}_tests ${${name}_sources})
  target_compile_options(${name}_tests PRIVATE -O1)
  target_link_libraries(${name}_tests PRIVATE test_host GTest::gtest_main)
  gtest_discover_tests(${name}_tests DISCOVERY_MODE PRE_TEST NO_PRETTY_VALUES TEST_FILTER "-Ardour.*"
                       PROPERTIES LABELS ${name} TIMEOUT ${timeout_seconds})
endforeach()
target_link_libraries(window_tests PRIVATE test_host)
add_dependencies(window_tests lv2)
add_dependencies(daw_tests fxrack lv2)
