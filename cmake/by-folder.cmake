option(DISCOVERY_UNITY_BUILD "Compile the sources of each folder together" ON)

# Most of a file's time goes into the headers, which those of one folder share.
function(discovery_compile_by_folder target)
  if(CMAKE_VERSION VERSION_LESS 3.20)
    return()
  endif()
  # NS_LOG_COMPONENT_DEFINE names its variable g_log in every file. As the unique id, that name
  # becomes a macro with another value in each file, so that several components can share a unit.
  set_target_properties(
    ${target} PROPERTIES UNITY_BUILD ${DISCOVERY_UNITY_BUILD} UNITY_BUILD_MODE GROUP
                         UNITY_BUILD_UNIQUE_ID g_log
  )
  get_target_property(sources ${target} SOURCES)
  foreach(source ${sources})
    get_filename_component(folder ${source} DIRECTORY)
    string(MAKE_C_IDENTIFIER "${folder}" group)
    if(folder)
      set_source_files_properties(${source} PROPERTIES UNITY_GROUP ${group})
    endif()
  endforeach()
endfunction()
