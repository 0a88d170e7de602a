file(GLOB scripts CONFIGURE_DEPENDS *.cc)
foreach(script ${scripts})
  get_filename_component(example ${script} NAME_WE)
  set(libraries ${libresource-discovery})
  if(example STREQUAL discovery-own-network)
    list(APPEND libraries ${libcsma})
  endif()
  build_lib_example(NAME ${example} SOURCE_FILES ${example}.cc LIBRARIES_TO_LINK ${libraries})
endforeach()

set_source_files_properties(
  discovery-forest.cc
  PROPERTIES COMPILE_DEFINITIONS DISCOVERY_EXAMPLE_DATA="${CMAKE_CURRENT_SOURCE_DIR}/data"
)
