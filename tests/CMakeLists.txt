pkg_check_modules(CMOCKA REQUIRED IMPORTED_TARGET cmocka)
find_program(PYTHON python3 HINTS /usr/bin REQUIRED)

file(GLOB support_sources CONFIGURE_DEPENDS support/*.c)
add_library(test_support STATIC ${support_sources})
target_include_directories(test_support PUBLIC ${CMAKE_CURRENT_SOURCE_DIR})
target_compile_definitions(test_support PUBLIC PROJECT_DIR="${PROJECT_SOURCE_DIR}")
target_link_libraries(test_support PUBLIC hdmicts_core PkgConfig::CMOCKA)

# unit/MODULE/test_*.c: one cmocka program each, on the library. Their time goes in the library and in being built,
# so they are optimized less, and linked by gold where there is one, which takes a third as long.
find_program(GOLD ld.gold)
file(GLOB unit_tests CONFIGURE_DEPENDS unit/*/test_*.c)
foreach(source ${unit_tests})
  get_filename_component(name ${source} NAME_WE)
  add_executable(${name} ${source})
  target_link_libraries(${name} PRIVATE test_support)
  target_compile_options(${name} PRIVATE $<$<CONFIG:Release>:-O1>)
  target_link_options(${name} PRIVATE $<$<BOOL:${GOLD}>:-fuse-ld=gold>)
  add_test(NAME ${name} COMMAND ${name})
  set_tests_properties(${name} PROPERTIES LABELS unit TIMEOUT 600)
endforeach()

# cli/test_*.py: one unittest module each, on the binary as users run it.
file(GLOB cli_tests CONFIGURE_DEPENDS cli/test_*.py)
foreach(script ${cli_tests})
  get_filename_component(name ${script} NAME_WE)
  add_test(NAME cli_${name} COMMAND ${PYTHON} -B ${script})
  set_tests_properties(cli_${name} PROPERTIES LABELS cli TIMEOUT 600
                       ENVIRONMENT "HDMICTS=$<TARGET_FILE:hdmicts>")
endforeach()

file(GLOB suites CONFIGURE_DEPENDS */CMakeLists.txt)
foreach(suite ${suites})
  get_filename_component(folder ${suite} DIRECTORY)
  add_subdirectory(${folder})
endforeach()

# ctest starts the longest tests first, by its record of earlier runs. A new build folder gets one to begin with.
set(record ${PROJECT_BINARY_DIR}/Testing/Temporary/CTestCostData.txt)
if(NOT EXISTS ${record})
  configure_file(longest_tests.txt ${record} COPYONLY)
endif()
