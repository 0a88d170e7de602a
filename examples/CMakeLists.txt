foreach(example discovery-sim discovery-first discovery-forest discovery-own-network
                discovery-chord discovery-own-dht
)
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
