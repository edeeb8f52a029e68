# Installs this build into temporary folders, and packages it.
add_test(NAME install COMMAND ${PYTHON} -B ${CMAKE_CURRENT_SOURCE_DIR}/test_install.py)
set_tests_properties(install PROPERTIES LABELS install TIMEOUT 600
                     ENVIRONMENT "BUILD_DIR=${PROJECT_BINARY_DIR};CMAKE=${CMAKE_COMMAND};CPACK=${CMAKE_CPACK_COMMAND}")
