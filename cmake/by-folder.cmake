option(DISCOVERY_UNITY_BUILD "Compile the sources of each folder together" ON)

# Most of a file's time goes into the headers, which those of one folder share.
function(discovery_compile_by_folder target)
  if(CMAKE_VERSION VERSION_LESS 3.18)
    return()
  endif()
  set_target_properties(${target} PROPERTIES UNITY_BUILD ${DISCOVERY_UNITY_BUILD}
                                             UNITY_BUILD_MODE GROUP
  )
  get_target_property(sources ${target} SOURCES)
  foreach(source ${sources})
    get_filename_component(folder ${source} DIRECTORY)
    string(MAKE_C_IDENTIFIER "${folder}" group)
    # Two log components cannot share a unit.
    if(folder AND NOT folder STREQUAL "model")
      set_source_files_properties(${source} PROPERTIES UNITY_GROUP ${group})
    endif()
  endforeach()
endfunction()
