# What release 0.1.0 offered, frozen. test/program/test_release.py runs these programs.

add_library(released-declarations OBJECT declarations.cc)
target_link_libraries(released-declarations PRIVATE resource-discovery)

add_executable(discovery-list-types list-types.cc)
target_link_libraries(discovery-list-types PRIVATE resource-discovery)

file(GLOB scripts examples/*.cc)
foreach(script ${scripts})
  get_filename_component(example ${script} NAME_WE)
  add_executable(released-${example} ${script})
  target_link_libraries(
    released-${example} PRIVATE resource-discovery ${libapplications} ${libconfig-store} ${libcsma}
                                ${libflow-monitor} ${libmobility} ${libnetanim}
  )
  target_compile_options(released-${example} PRIVATE -O0)
  # They can never change, so the linters have nothing new to say about them.
  set_target_properties(released-${example} PROPERTIES EXPORT_COMPILE_COMMANDS OFF)
endforeach()
target_compile_definitions(
  released-discovery-forest PRIVATE DISCOVERY_EXAMPLE_DATA="${CMAKE_CURRENT_SOURCE_DIR}/examples/data"
)
