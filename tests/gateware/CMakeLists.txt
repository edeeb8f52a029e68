# The FPGA core under Verilator. Sanitizers would only examine Verilator's own code, slowly.
if(HDMICTS_SANITIZE)
  return()
endif()

enable_language(CXX)
find_package(verilator REQUIRED)
find_program(VERILATOR verilator REQUIRED)

set(HDMICTS_SAMPLE_CAPTURES ${PROJECT_SOURCE_DIR}/../shared/samples/captures
    CACHE PATH "A folder of .tmds.zst captures to run through the gateware, if it exists")

set(gateware ${PROJECT_SOURCE_DIR}/src/gateware)
file(GLOB modules CONFIGURE_DEPENDS ${gateware}/*.v)

# Verilator's headers take seconds to compile, so each library is one unit, and its runtime is built once.
function(compile_as_one target optimization)
  target_include_directories(${target} SYSTEM PRIVATE ${VERILATOR_ROOT}/include ${VERILATOR_ROOT}/include/vltstd)
  target_compile_options(${target} PRIVATE ${optimization} -g0)
  set_target_properties(${target} PROPERTIES UNITY_BUILD ON UNITY_BUILD_BATCH_SIZE 0)
endfunction()

find_package(Threads REQUIRED)
add_library(verilated_runtime STATIC ${VERILATOR_ROOT}/include/verilated.cpp
            ${VERILATOR_ROOT}/include/verilated_threads.cpp)
target_link_libraries(verilated_runtime PUBLIC Threads::Threads)
compile_as_one(verilated_runtime -O1)

# clang-tidy needs a command for this file.
set_source_files_properties(core_pins.cpp PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON)

# The remaining arguments set parameters.
function(add_core target optimization reference_hz)
  add_library(${target} OBJECT core_pins.cpp)
  set(generated ${CMAKE_CURRENT_BINARY_DIR}/${target})
  verilate(${target} SOURCES ${modules} TOP_MODULE hdmicts_analyzer PREFIX Vhdmicts_analyzer
           DIRECTORY ${generated} INCLUDE_DIRS ${gateware}
           VERILATOR_ARGS -O3 --default-language 1364-2005 --x-initial unique --output-split 0 --unroll-count 8 ${ARGN})
  get_target_property(sources ${target} SOURCES)
  list(FILTER sources EXCLUDE REGEX "/include/verilated[a-z_]*\\.cpp$")
  set_target_properties(${target} PROPERTIES SOURCES "${sources}")
  target_include_directories(${target} PRIVATE ${PROJECT_SOURCE_DIR}/tests)
  target_include_directories(${target} SYSTEM PRIVATE ${generated})
  target_compile_definitions(${target} PRIVATE REFERENCE_HZ=${reference_hz})
  target_link_libraries(${target} PUBLIC verilated_runtime)
  compile_as_one(${target} ${optimization})
endfunction()

# The slowest reference clock that the core allows costs the least CPU, and a small buffer overflows soon.
set(buffer_row_bits 12)
add_core(small_core -O2 2000000 -GREFERENCE_HZ=2000000 -GBUFFER_ROW_BITS=${buffer_row_bits} -GMAX_RATE_HZ=595000000)
add_core(default_core -Og 100000000)

add_library(gateware_bench STATIC board.c ddc_master.c fifo_chip.c host.c jumble.c traffic.c twin.c)
target_link_libraries(gateware_bench PUBLIC test_support)

function(add_gateware_test name)
  add_test(NAME gateware_${name} COMMAND ${ARGN})
  set_tests_properties(gateware_${name} PROPERTIES LABELS gateware TIMEOUT 1500)
endfunction()

function(add_test_program name core)
  add_executable(test_gateware_${name} test_${name}.c)
  target_link_libraries(test_gateware_${name} PRIVATE gateware_bench ${core})
endfunction()

foreach(name stream link sink protocol fifo)
  add_test_program(${name} small_core)
  add_gateware_test(${name} test_gateware_${name})
endforeach()
target_compile_definitions(test_gateware_protocol PRIVATE BUFFER_ROW_BITS=${buffer_row_bits})

add_test_program(defaults default_core)
add_gateware_test(defaults test_gateware_defaults)

add_test_program(samples small_core)
if(IS_DIRECTORY ${HDMICTS_SAMPLE_CAPTURES})
  add_gateware_test(samples test_gateware_samples ${HDMICTS_SAMPLE_CAPTURES})
endif()

add_gateware_test(lint ${VERILATOR} --lint-only -Wall --default-language 1364-2005 -I${gateware}
                  --top-module hdmicts_analyzer ${modules})

add_executable(verilated_analyzer verilated_analyzer.c)
target_link_libraries(verilated_analyzer PRIVATE gateware_bench small_core usb_rig)
foreach(case Hf118 Hf134 Hf153 Edid Overflow Devices)
  string(TOLOWER run_${case} name)
  add_gateware_test(${name} ${CMAKE_COMMAND} -E env HDMICTS=$<TARGET_FILE:hdmicts>
                    LAUNCHER=$<TARGET_FILE:verilated_analyzer>
                    ${PYTHON} -B ${CMAKE_CURRENT_SOURCE_DIR}/test_run.py ${case})
endforeach()
