option(HDMICTS_FUZZ "Build the libFuzzer targets; needs clang. tests/fuzz/run sets it" OFF)

# Always compiled, so that they keep up with the library and clang-tidy sees them.
file(GLOB fuzz_sources CONFIGURE_DEPENDS *.c)
if(NOT HDMICTS_FUZZ)
  add_library(fuzz_objects OBJECT ${fuzz_sources})
  target_link_libraries(fuzz_objects PRIVATE test_support)
  return()
endif()
if(NOT CMAKE_C_COMPILER_ID MATCHES "Clang")
  message(FATAL_ERROR "HDMICTS_FUZZ needs clang: configure with -DCMAKE_C_COMPILER=clang")
endif()

# Tracing comparisons takes two thirds of the decoder's time, and the seeds hold the magic numbers already.
target_compile_options(hdmicts_core PUBLIC -fsanitize=fuzzer-no-link -fno-sanitize-coverage=trace-cmp
                       -gline-tables-only)
target_link_options(hdmicts_core PUBLIC -fsanitize=fuzzer-no-link)

add_library(fuzz_shared STATIC shared.c short_tokens.c)
target_link_libraries(fuzz_shared PUBLIC test_support)
add_executable(make_seeds make_seeds.c)
target_link_libraries(make_seeds PRIVATE fuzz_shared)
add_custom_target(fuzzers DEPENDS make_seeds)

list(FILTER fuzz_sources INCLUDE REGEX "/fuzz_[^/]*$")
foreach(source ${fuzz_sources})
  get_filename_component(name ${source} NAME_WE)
  add_executable(${name} ${source} large_blocks.c)
  target_link_libraries(${name} PRIVATE fuzz_shared -fsanitize=fuzzer -Wl,--wrap=calloc,--wrap=free)
  add_dependencies(fuzzers ${name})
endforeach()
