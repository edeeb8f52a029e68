add_executable(compare_levels compare_levels.c)
target_link_libraries(compare_levels PRIVATE hdmicts_core)
add_test(NAME kernel_levels COMMAND compare_levels)
set_tests_properties(kernel_levels PROPERTIES LABELS kernels)

# Elsewhere than on AArch64, NEON is cross-compiled and emulated. Unused functions are dropped at link time, which
# keeps the rest of the library and its dependencies out.
if(NOT CMAKE_SYSTEM_PROCESSOR MATCHES "aarch64|arm64" AND NOT HDMICTS_SANITIZE)
  find_program(AARCH64_CC aarch64-linux-gnu-gcc REQUIRED)
  find_program(QEMU_AARCH64 qemu-aarch64 REQUIRED)
  set(source ${PROJECT_SOURCE_DIR}/src)
  file(GLOB neon_sources CONFIGURE_DEPENDS ${source}/tmds/*.c ${source}/hdmi/*.c ${source}/sim/*.c)
  file(GLOB neon_headers CONFIGURE_DEPENDS ${source}/tmds/*.h ${PROJECT_SOURCE_DIR}/include/*/*.h)
  list(FILTER neon_sources EXCLUDE REGEX "/describe[^/]*$")
  list(APPEND neon_sources ${source}/base/error.c ${CMAKE_CURRENT_SOURCE_DIR}/compare_levels.c)
  add_custom_command(OUTPUT compare_levels_aarch64
    COMMAND ${AARCH64_CC} -std=c11 -O2 -Wall -Wextra -Wconversion -Wno-format-truncation
            $<$<BOOL:${HDMICTS_WERROR}>:-Werror> -D_GNU_SOURCE -I${PROJECT_SOURCE_DIR}/include -static
            -ffunction-sections -fdata-sections -Wl,--gc-sections ${neon_sources} -lm -o compare_levels_aarch64
    DEPENDS ${neon_sources} ${neon_headers} COMMAND_EXPAND_LISTS)
  add_custom_target(compare_levels_neon ALL DEPENDS compare_levels_aarch64)
  add_test(NAME kernel_levels_neon COMMAND ${QEMU_AARCH64} compare_levels_aarch64 neon)
  set_tests_properties(kernel_levels_neon PROPERTIES LABELS kernels)
endif()
