# What `cmake --install` and the .deb from CPack hold.
include(GNUInstallDirs)

# udev reads lib/udev/rules.d under /usr and /usr/local, never lib64 or a multiarch folder.
set(HDMICTS_UDEV_DIR lib/udev/rules.d CACHE STRING "Where the udev rule goes: absolute, or under the prefix")
set(data_dir ${CMAKE_INSTALL_DATADIR}/hdmicts)

install(TARGETS hdmicts RUNTIME DESTINATION ${CMAKE_INSTALL_BINDIR})
install(FILES src/device/analyzer/60-hdmicts.rules DESTINATION ${HDMICTS_UDEV_DIR})
install(DIRECTORY cdf-examples edid-templates docs/schema DESTINATION ${data_dir})
install(DIRECTORY docs DESTINATION ${CMAKE_INSTALL_DOCDIR})
install(FILES README.md DESTINATION ${CMAKE_INSTALL_DOCDIR} OPTIONAL)
install(FILES LICENSE DESTINATION ${CMAKE_INSTALL_DOCDIR} RENAME copyright)

# The man page and the completion come from a program that holds the binary's own table of commands.
if(CMAKE_CROSSCOMPILING AND NOT CMAKE_CROSSCOMPILING_EMULATOR)
  message(STATUS "No man page or bash completion: writing them needs CMAKE_CROSSCOMPILING_EMULATOR")
else()
  set(manual_dir ${PROJECT_BINARY_DIR}/manual)
  file(GLOB manual_sources CONFIGURE_DEPENDS src/cli/manual/*.c)
  file(GLOB manual_texts CONFIGURE_DEPENDS src/cli/manual/*.man src/cli/manual/*.bash)
  embed_text(${manual_dir}/texts.c manual_text_ ${manual_texts})
  add_executable(hdmicts_manual ${manual_sources} ${manual_dir}/texts.c)
  target_link_libraries(hdmicts_manual PRIVATE hdmicts_commands)
  set_target_properties(hdmicts_manual PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${manual_dir})
  add_custom_command(OUTPUT ${manual_dir}/hdmicts.1 ${manual_dir}/hdmicts.bash
                     COMMAND hdmicts_manual ${manual_dir}/hdmicts.1 ${manual_dir}/hdmicts.bash
                     DEPENDS hdmicts_manual COMMENT "Writing the man page and the bash completion" VERBATIM)
  add_custom_target(manual DEPENDS ${manual_dir}/hdmicts.1 ${manual_dir}/hdmicts.bash)
  add_dependencies(hdmicts manual) # so that building `hdmicts` alone is enough to install
  install(FILES ${manual_dir}/hdmicts.1 DESTINATION ${CMAKE_INSTALL_MANDIR}/man1)
  install(FILES ${manual_dir}/hdmicts.bash DESTINATION ${CMAKE_INSTALL_DATADIR}/bash-completion/completions
          RENAME hdmicts)
endif()

# Folders in the package must not take their mode from the builder's umask.
set(CPACK_INSTALL_DEFAULT_DIRECTORY_PERMISSIONS
    OWNER_READ OWNER_WRITE OWNER_EXECUTE GROUP_READ GROUP_EXECUTE WORLD_READ WORLD_EXECUTE)
set(CPACK_GENERATOR DEB)
set(CPACK_PACKAGE_CONTACT "hdmicts maintainers" CACHE STRING "The Maintainer field of the .deb")
set(CPACK_STRIP_FILES ON)
set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
set(CPACK_DEBIAN_PACKAGE_SECTION electronics)
set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ON)
set(CPACK_DEBIAN_PACKAGE_SUGGESTS "bash-completion, edid-decode, udev")
set(CPACK_DEBIAN_PACKAGE_DESCRIPTION
    "Runs the source tests HF1-18, HF1-34 and HF1-53, and checks general HDMI rules,
from an analyzer on USB, a capture file or an InfoFrame dump. It is a
pre-compliance tool, not certification.")
include(CPack)
