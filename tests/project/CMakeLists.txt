# The project's own shape: its modules, its manual and its tools. These need nothing built.
file(GLOB project_tests CONFIGURE_DEPENDS test_*.py)
foreach(script ${project_tests})
  get_filename_component(name ${script} NAME_WE)
  add_test(NAME project_${name} COMMAND ${PYTHON} -B ${script})
  set_tests_properties(project_${name} PROPERTIES LABELS project TIMEOUT 600)
endforeach()
