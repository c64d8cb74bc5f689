find_package(fmt CONFIG REQUIRED)
find_package(hwy CONFIG REQUIRED)
find_package(kissfft CONFIG REQUIRED COMPONENTS SHARED float)
pkg_check_modules(ebur128 REQUIRED IMPORTED_TARGET libebur128)

file(GLOB_RECURSE sources CONFIGURE_DEPENDS *.cpp)
add_library(fxrack_dsp STATIC)
add_by_folder(fxrack_dsp ${sources})
set_target_properties(fxrack_dsp PROPERTIES POSITION_INDEPENDENT_CODE ON)
target_include_directories(fxrack_dsp PUBLIC ${PROJECT_SOURCE_DIR} INTERFACE ${PROJECT_BINARY_DIR}/moved)
target_link_libraries(fxrack_dsp PUBLIC fmt::fmt PRIVATE hwy::hwy kissfft::kissfft-float PkgConfig::ebur128)

# The kernels keep vectors in arrays, which Arm's sizeless SVE vectors forbid; NEON serves those processors.
set_property(TARGET fxrack_dsp APPEND PROPERTY COMPILE_DEFINITIONS
             "HWY_DISABLED_TARGETS=(HWY_SSSE3|HWY_AVX3_DL|HWY_SVE|HWY_SVE2|HWY_SVE_256|HWY_SVE2_128)")

# This picks no instruction set. GCC's generic costs make it load a vector again rather than keep it in a register,
# which slows the kernels on AMD's processors too.
if(CMAKE_SYSTEM_PROCESSOR STREQUAL "x86_64")
  target_compile_options(fxrack_dsp PRIVATE $<$<CXX_COMPILER_ID:GNU>:-mtune=skylake>)
endif()
