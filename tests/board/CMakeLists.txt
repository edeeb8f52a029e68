# The Nexys Video's top level as it ships, on stand-ins for its vendor primitives.
if(HDMICTS_SANITIZE)
  return()
endif()

function(add_board_test name)
  add_test(NAME board_${name} COMMAND ${ARGN})
  set_tests_properties(board_${name} PROPERTIES LABELS board TIMEOUT 1500)
endfunction()

add_board_test(pins ${PYTHON} -B ${CMAKE_CURRENT_SOURCE_DIR}/test_pins.py)

if(HDMICTS_SYNTHESIS)
  find_program(YOSYS yosys REQUIRED)
  add_board_test(synthesis ${YOSYS} -q -c ${CMAKE_CURRENT_SOURCE_DIR}/synthesize.tcl)
  set_tests_properties(board_synthesis PROPERTIES LABELS "board;synthesis")
endif()

enable_language(CXX)
find_package(verilator REQUIRED)
find_program(VERILATOR verilator REQUIRED)

set(gateware ${PROJECT_SOURCE_DIR}/src/gateware)
file(GLOB modules CONFIGURE_DEPENDS ${gateware}/*.v ${gateware}/boards/nexys_video/*.v)

set(sources waivers.vlt harness.sv stand_ins.sv)
list(TRANSFORM sources PREPEND ${CMAKE_CURRENT_SOURCE_DIR}/)
list(APPEND sources ${modules})

add_board_test(lint ${VERILATOR} --lint-only -Wall +1364-2005ext+v -I${gateware} --top-module harness ${sources})

add_library(verilated_nexys STATIC)
set(generated ${CMAKE_CURRENT_BINARY_DIR}/verilated)
verilate(verilated_nexys SOURCES ${sources} TOP_MODULE harness PREFIX Vharness
         DIRECTORY ${generated} INCLUDE_DIRS ${gateware}
         VERILATOR_ARGS -O3 -Wno-lint +1364-2005ext+v --x-initial unique --output-split 0)
target_include_directories(verilated_nexys PRIVATE ${PROJECT_SOURCE_DIR}/tests)
target_include_directories(verilated_nexys SYSTEM PRIVATE ${generated} ${VERILATOR_ROOT}/include)

# Verilator's headers take longer to compile than most of its twenty files. So those are compiled as two, of which
# one is optimised, and its run-time library is the one that tests/gateware builds.
get_target_property(parts verilated_nexys SOURCES)
set_source_files_properties(${parts} PROPERTIES HEADER_FILE_ONLY ON)
list(FILTER parts INCLUDE REGEX "/Vharness[^/]*\\.cpp$")
set(fast_text "")
set(slow_text "")
foreach(part ${parts})
  if(part MATCHES "Slow|Syms")
    string(APPEND slow_text "#include \"${part}\"\n")
  else()
    string(APPEND fast_text "#include \"${part}\"\n")
  endif()
endforeach()
foreach(speed fast slow)
  file(GENERATE OUTPUT ${speed}.cpp CONTENT "${${speed}_text}")
  target_sources(verilated_nexys PRIVATE ${CMAKE_CURRENT_BINARY_DIR}/${speed}.cpp)
endforeach()
set_source_files_properties(${CMAKE_CURRENT_BINARY_DIR}/fast.cpp PROPERTIES COMPILE_FLAGS -O2)
set_source_files_properties(${CMAKE_CURRENT_BINARY_DIR}/slow.cpp PROPERTIES COMPILE_FLAGS -O0)
target_sources(verilated_nexys PRIVATE fpga.cpp)
target_link_libraries(verilated_nexys PRIVATE verilated_runtime)

add_library(nexys_bench OBJECT serial_link.c cells.c mmcm.c nexys.c ../gateware/ddc_master.c ../gateware/fifo_chip.c)
target_link_libraries(nexys_bench PUBLIC test_support verilated_nexys)

add_executable(test_front_end test_front_end.c sequences.c)
target_link_libraries(test_front_end PRIVATE nexys_bench)
add_board_test(front_end test_front_end)

add_executable(verilated_board verilated_board.c)
target_link_libraries(verilated_board PRIVATE nexys_bench usb_rig)
foreach(case Pass Fail Eye)
  string(TOLOWER run_${case} name)
  add_board_test(${name} ${CMAKE_COMMAND} -E env HDMICTS=$<TARGET_FILE:hdmicts>
                 LAUNCHER=$<TARGET_FILE:verilated_board> ${PYTHON} -B ${CMAKE_CURRENT_SOURCE_DIR}/test_run.py ${case})
endforeach()
