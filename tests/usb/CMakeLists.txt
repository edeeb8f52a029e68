pkg_check_modules(UMOCKDEV REQUIRED IMPORTED_TARGET umockdev-1.0 gobject-2.0)
find_program(UMOCKDEV_WRAPPER umockdev-wrapper REQUIRED)

# The emulated chip and the bench. A launcher adds a model: the software analyzer here, or the gateware.
add_library(usb_rig STATIC bench.c chip.c eeprom.c launcher.c node.c transfers.c usbfs.c wires.c)
target_link_libraries(usb_rig PUBLIC test_support PRIVATE PkgConfig::UMOCKDEV)

add_executable(soft_analyzer soft_analyzer.c soft_stream.c)
target_link_libraries(soft_analyzer PRIVATE usb_rig)

add_executable(busy_caller busy_caller.c)
target_link_libraries(busy_caller PRIVATE hdmicts_core)

add_executable(intake_benchmark intake_benchmark.c)
target_include_directories(intake_benchmark PRIVATE ${PROJECT_SOURCE_DIR}/src)
target_link_libraries(intake_benchmark PRIVATE test_support)

add_executable(test_pattern test_pattern.c wires.c)
target_include_directories(test_pattern PRIVATE ${PROJECT_SOURCE_DIR}/src)
target_link_libraries(test_pattern PRIVATE test_support)
add_test(NAME usb_test_pattern COMMAND test_pattern)
set_tests_properties(usb_test_pattern PROPERTIES LABELS usb)

file(GLOB usb_tests CONFIGURE_DEPENDS test_*.py)
foreach(script ${usb_tests})
  get_filename_component(name ${script} NAME_WE)
  add_test(NAME usb_${name} COMMAND ${PYTHON} -B ${script})
  set_tests_properties(usb_${name} PROPERTIES LABELS usb TIMEOUT 1200
                       ENVIRONMENT "HDMICTS=$<TARGET_FILE:hdmicts>;LAUNCHER=$<TARGET_FILE:soft_analyzer>")
endforeach()
