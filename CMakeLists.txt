cmake_minimum_required(VERSION 3.16)
project(hdmicts VERSION 0.1.0 DESCRIPTION "HDMI 2.0 source compliance checker" LANGUAGES C)

option(HDMICTS_WERROR "Treat compiler warnings as errors" OFF)
option(HDMICTS_SANITIZE "Build with AddressSanitizer and UndefinedBehaviorSanitizer" OFF)
option(HDMICTS_TESTS "Build the tests and the benchmark" OFF)
option(HDMICTS_SYNTHESIS "With the tests: add those that need Yosys" OFF)
set(HDMICTS_LIBRARY STATIC CACHE STRING "SHARED is for ./dev mutate, and cannot be installed")
mark_as_advanced(HDMICTS_LIBRARY)

if(NOT CMAKE_BUILD_TYPE)
  set(CMAKE_BUILD_TYPE Release CACHE STRING "Build type" FORCE)
endif()
set(CMAKE_C_STANDARD 11)
set(CMAKE_C_STANDARD_REQUIRED ON)
set(CMAKE_C_EXTENSIONS OFF)
set(CMAKE_EXPORT_COMPILE_COMMANDS ON)
string(REPLACE "-O3" "-O2" CMAKE_C_FLAGS_RELEASE "${CMAKE_C_FLAGS_RELEASE}")

# Messages are cut to fit their buffers on purpose, hence -Wno-format-truncation.
add_library(hdmicts_warnings INTERFACE)
target_compile_options(hdmicts_warnings INTERFACE
  "$<$<COMPILE_LANGUAGE:C>:-Wall;-Wextra;-Wconversion;-Wshadow;-Wstrict-prototypes;-Wmissing-prototypes;-Wvla>"
  $<$<C_COMPILER_ID:GNU>:-Wno-format-truncation>
  "$<$<AND:$<COMPILE_LANGUAGE:C>,$<BOOL:${HDMICTS_WERROR}>>:-Werror>")
if(HDMICTS_SANITIZE)
  add_compile_options(-fsanitize=address,undefined -fno-sanitize-recover=all -fno-omit-frame-pointer -g1)
  add_link_options(-fsanitize=address,undefined)
endif()

find_package(PkgConfig REQUIRED)
find_package(Threads REQUIRED)
pkg_check_modules(DEPENDENCIES REQUIRED IMPORTED_TARGET libcjson libftdi1 libusb-1.0 libzstd zlib libpng libdrm)

add_subdirectory(src)
include(cmake/install.cmake)
if(HDMICTS_TESTS)
  enable_testing()
  add_subdirectory(tests)
endif()
