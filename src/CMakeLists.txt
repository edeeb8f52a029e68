file(GLOB_RECURSE library_sources CONFIGURE_DEPENDS *.c)
list(FILTER library_sources EXCLUDE REGEX "/src/cli/(manual/)?[^/]*$")

include(${PROJECT_SOURCE_DIR}/cmake/embed.cmake)
file(GLOB edid_templates CONFIGURE_DEPENDS ${PROJECT_SOURCE_DIR}/edid-templates/*.txt)
embed_text(${CMAKE_CURRENT_BINARY_DIR}/edid_templates.c edid_template_text_ ${edid_templates})
embed_text(${CMAKE_CURRENT_BINARY_DIR}/cdf_starter.c cdf_text_ ${PROJECT_SOURCE_DIR}/cdf-examples/starter.json)
list(APPEND library_sources ${CMAKE_CURRENT_BINARY_DIR}/edid_templates.c ${CMAKE_CURRENT_BINARY_DIR}/cdf_starter.c)

add_library(hdmicts_core ${HDMICTS_LIBRARY} ${library_sources})
# The loops over three channels and four subpackets need unrolling.
set_source_files_properties(tmds/reducer.c tmds/kernels_scalar.c decode/decoder.c decode/island.c
                            input/alignment.c input/pace.c input/wiring.c
                            PROPERTIES COMPILE_OPTIONS $<$<CONFIG:Release>:-O3>)
# And those over a picture's pixels need vectorising.
set_source_files_properties(media/video_store.c media/pixels.c media/picture_png.c
                            PROPERTIES COMPILE_OPTIONS $<$<CONFIG:Release>:-O3>)
target_include_directories(hdmicts_core PUBLIC ${PROJECT_SOURCE_DIR}/include)
target_compile_definitions(hdmicts_core PUBLIC _GNU_SOURCE _FILE_OFFSET_BITS=64
                           HDMICTS_VERSION="${PROJECT_VERSION}")
target_link_libraries(hdmicts_core PUBLIC hdmicts_warnings PkgConfig::DEPENDENCIES Threads::Threads m)

# The commands, without main: the man page and the completion are made from their table too.
file(GLOB cli_sources CONFIGURE_DEPENDS cli/*.c)
list(FILTER cli_sources EXCLUDE REGEX "/main\\.c$")
add_library(hdmicts_commands OBJECT ${cli_sources})
target_link_libraries(hdmicts_commands PUBLIC hdmicts_core)

add_executable(hdmicts cli/main.c)
target_link_libraries(hdmicts PRIVATE hdmicts_commands)
set_target_properties(hdmicts PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})
