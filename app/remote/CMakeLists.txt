pkg_check_modules(remote REQUIRED IMPORTED_TARGET GLOBAL avahi-client qrcodegencpp)
# Debian installs liblo-dev for one processor at a time, so a cross build has its headers and the versioned library.
find_library(FXRACK_LIBLO NAMES lo liblo.so.7 REQUIRED)
find_path(FXRACK_LIBLO_HEADERS lo/lo.h REQUIRED)
# CivetWeb's own package file asks for a program that its library's package lacks.
find_library(FXRACK_CIVETWEB civetweb REQUIRED)
find_program(FXRACK_ESBUILD esbuild REQUIRED NO_CMAKE_FIND_ROOT_PATH)

set(web ${PROJECT_SOURCE_DIR}/ui/web)
set(assets ${CMAKE_CURRENT_BINARY_DIR}/page_assets.cpp)
file(GLOB_RECURSE web_sources CONFIGURE_DEPENDS ${web}/*)
add_custom_command(OUTPUT ${assets} DEPENDS ${web_sources} page/embed.cmake COMMENT "Bundling the page"
  COMMAND ${CMAKE_COMMAND} -DESBUILD=${FXRACK_ESBUILD} -DWEB=${web} -DOUT=${assets} -P ${CMAKE_CURRENT_SOURCE_DIR}/page/embed.cmake)
# It is data, and is not there before the first build, so it stays off the list that is linted.
add_library(fxrack_page OBJECT ${assets})
set_target_properties(fxrack_page PROPERTIES EXPORT_COMPILE_COMMANDS OFF)
target_include_directories(fxrack_page PRIVATE ${PROJECT_SOURCE_DIR})
target_compile_options(fxrack_page PRIVATE -Wno-overlength-strings -Wno-trigraphs)

file(GLOB_RECURSE sources CONFIGURE_DEPENDS *.cpp)
add_library(fxrack_remote STATIC $<TARGET_OBJECTS:fxrack_page>)
add_by_folder(fxrack_remote ${sources})
target_link_libraries(fxrack_remote PUBLIC fxrack_control PRIVATE fxrack_ui PkgConfig::remote ${FXRACK_CIVETWEB} ${FXRACK_LIBLO})
target_include_directories(fxrack_remote SYSTEM PRIVATE ${FXRACK_LIBLO_HEADERS})
if(FXRACK_FUZZERS)
  target_compile_options(fxrack_remote PRIVATE -fsanitize=fuzzer-no-link)
endif()
