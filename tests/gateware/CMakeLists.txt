# The FPGA core under Verilator and Yosys. Sanitizers would only examine Verilator's own code, slowly.
if(HDMICTS_SANITIZE)
  return()
endif()

enable_language(CXX)
find_package(verilator REQUIRED)
find_program(VERILATOR verilator REQUIRED)
find_program(YOSYS yosys REQUIRED)

set(HDMICTS_SAMPLE_CAPTURES ${PROJECT_SOURCE_DIR}/../shared/samples/captures
    CACHE PATH "A folder of .tmds.zst captures to run through the gateware, if it exists")

set(gateware ${PROJECT_SOURCE_DIR}/src/gateware)
file(GLOB modules CONFIGURE_DEPENDS ${gateware}/*.v)

# The slowest reference clock that the core allows costs the least CPU, and a small buffer overflows soon.
set(reference_hz 2000000)
set(buffer_row_bits 12)

add_library(verilated_core STATIC core_pins.cpp)
target_include_directories(verilated_core PRIVATE ${PROJECT_SOURCE_DIR}/tests)
set(generated ${CMAKE_CURRENT_BINARY_DIR}/verilated)
verilate(verilated_core SOURCES ${modules} TOP_MODULE hdmicts_analyzer PREFIX Vhdmicts_analyzer
         DIRECTORY ${generated} INCLUDE_DIRS ${gateware} OPT_FAST -Os OPT_SLOW -O0 OPT_GLOBAL -O1
         VERILATOR_ARGS -O3 --default-language 1364-2005 --x-initial unique --output-split 0
                        -GREFERENCE_HZ=${reference_hz} -GBUFFER_ROW_BITS=${buffer_row_bits})
target_include_directories(verilated_core SYSTEM PRIVATE ${generated} ${VERILATOR_ROOT}/include)

add_library(gateware_bench STATIC board.c ddc_master.c fifo_chip.c host.c jumble.c traffic.c twin.c)
target_compile_definitions(gateware_bench PUBLIC REFERENCE_HZ=${reference_hz} BUFFER_ROW_BITS=${buffer_row_bits})
target_link_libraries(gateware_bench PUBLIC test_support PRIVATE verilated_core)

function(add_gateware_test name)
  add_test(NAME gateware_${name} COMMAND ${ARGN})
  set_tests_properties(gateware_${name} PROPERTIES LABELS gateware TIMEOUT 1500)
endfunction()

foreach(name stream link sink protocol samples)
  add_executable(test_gateware_${name} test_${name}.c)
  target_link_libraries(test_gateware_${name} PRIVATE gateware_bench)
  if(NOT name STREQUAL samples)
    add_gateware_test(${name} test_gateware_${name})
  elseif(IS_DIRECTORY ${HDMICTS_SAMPLE_CAPTURES})
    add_gateware_test(samples test_gateware_samples ${HDMICTS_SAMPLE_CAPTURES})
  endif()
endforeach()

add_gateware_test(lint ${VERILATOR} --lint-only -Wall --default-language 1364-2005 -I${gateware}
                  --top-module hdmicts_analyzer ${modules})
add_gateware_test(synthesis ${YOSYS} -q -s ${CMAKE_CURRENT_SOURCE_DIR}/synthesize.ys)
set_tests_properties(gateware_synthesis PROPERTIES WORKING_DIRECTORY ${PROJECT_SOURCE_DIR})

add_executable(verilated_analyzer verilated_analyzer.c)
target_link_libraries(verilated_analyzer PRIVATE gateware_bench usb_rig)
foreach(case Hf118 Hf134 Hf153 Overflow)
  string(TOLOWER run_${case} name)
  add_gateware_test(${name} ${CMAKE_COMMAND} -E env HDMICTS=$<TARGET_FILE:hdmicts>
                    LAUNCHER=$<TARGET_FILE:verilated_analyzer> ${PYTHON} -B ${CMAKE_CURRENT_SOURCE_DIR}/test_run.py ${case})
endforeach()
