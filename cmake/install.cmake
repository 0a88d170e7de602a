# What cmake --install and CPack deliver: the library, its headers, discovery-sim and the tools.

include(GNUInstallDirs)
include(CMakePackageConfigHelpers)

set(package_folder ${CMAKE_INSTALL_LIBDIR}/cmake/resource-discovery)
set(data_folder share/resource-discovery) # where discovery-study looks

file(RELATIVE_PATH bin_to_lib ${CMAKE_INSTALL_FULL_BINDIR} ${CMAKE_INSTALL_FULL_LIBDIR})
if(APPLE)
  set(own_folder @loader_path)
else()
  set(own_folder $ORIGIN)
endif()
set_target_properties(discovery-sim PROPERTIES INSTALL_RPATH ${own_folder}/${bin_to_lib})
set_target_properties(discovery-sim resource-discovery PROPERTIES INSTALL_RPATH_USE_LINK_PATH ON)
install(TARGETS resource-discovery EXPORT targets INCLUDES DESTINATION ${CMAKE_INSTALL_INCLUDEDIR})
install(TARGETS discovery-sim)
install(FILES ${discovery_headers} ${PROJECT_BINARY_DIR}/include/ns3/resource-discovery-module.h
        DESTINATION ${CMAKE_INSTALL_INCLUDEDIR}/ns3
)

install(EXPORT targets NAMESPACE resource-discovery:: DESTINATION ${package_folder}
        FILE resource-discovery-targets.cmake
)
configure_file(cmake/resource-discovery-config.cmake.in resource-discovery-config.cmake @ONLY)
write_basic_package_version_file(
  resource-discovery-config-version.cmake VERSION ${discovery_version}
  COMPATIBILITY AnyNewerVersion
)
install(FILES ${PROJECT_BINARY_DIR}/resource-discovery-config.cmake
              ${PROJECT_BINARY_DIR}/resource-discovery-config-version.cmake
        DESTINATION ${package_folder}
)

install(PROGRAMS cmake/discovery-study.sh TYPE BIN RENAME discovery-study)
install(DIRECTORY utils/discovery_study studies examples DESTINATION ${data_folder}
        PATTERN __pycache__ EXCLUDE
)
install(FILES utils/resource-discovery.lua DESTINATION ${data_folder})
install(FILES README.md LICENSE DESTINATION share/doc/resource-discovery)

set(CPACK_GENERATOR DEB)
set(CPACK_PACKAGE_VERSION ${discovery_version})
set(CPACK_PACKAGE_CONTACT "The authors of resource-discovery")
set(CPACK_PACKAGE_DESCRIPTION_SUMMARY "ns-3 module for range queries among peers")
set(CPACK_DEBIAN_PACKAGE_DESCRIPTION "The library, its headers, discovery-sim and discovery-study.")
set(CPACK_STRIP_FILES ON)
set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
set(CPACK_DEBIAN_PACKAGE_SECTION science)
set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ON)
# Debian's ns-3 names the last five in its CMake targets without depending on them.
set(CPACK_DEBIAN_PACKAGE_DEPENDS
    "python3-matplotlib, python3-scipy, python3-jinja2, python3-tqdm, libboost-dev, libns3-dev, \
ns3, libgsl-dev, libsqlite3-dev, libxml2-dev, libpython3-dev"
)
include(CPack)
