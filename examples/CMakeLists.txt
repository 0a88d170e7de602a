# The modules that an example needs besides; without them it is left out. The wscript reads these.
set(discovery-background_modules applications)
set(discovery-config-store_modules config-store)
set(discovery-flow-monitor_modules flow-monitor)
set(discovery-netanim_modules netanim mobility)
set(discovery-own-network_modules csma)
set(discovery-wireless_modules aodv mobility olsr propagation wifi)

file(GLOB scripts CONFIGURE_DEPENDS *.cc)
foreach(script ${scripts})
  get_filename_component(example ${script} NAME_WE)
  set(libraries ${libresource-discovery})
  foreach(module IN LISTS ${example}_modules)
    if(lib${module})
      list(APPEND libraries ${lib${module}})
    else()
      list(APPEND libraries NOTFOUND)
    endif()
  endforeach()
  if(NOT NOTFOUND IN_LIST libraries)
    build_lib_example(NAME ${example} SOURCE_FILES ${example}.cc LIBRARIES_TO_LINK ${libraries})
  endif()
endforeach()

set_source_files_properties(
  discovery-forest.cc
  PROPERTIES COMPILE_DEFINITIONS DISCOVERY_EXAMPLE_DATA="${CMAKE_CURRENT_SOURCE_DIR}/data"
)
