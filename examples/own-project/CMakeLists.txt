cmake_minimum_required(VERSION 3.18)
project(my-experiment CXX)

if(DISCOVERY_GIT_URL)
  include(FetchContent)
  FetchContent_Declare(resource-discovery GIT_REPOSITORY ${DISCOVERY_GIT_URL} GIT_TAG main)
  FetchContent_MakeAvailable(resource-discovery)
else()
  find_package(resource-discovery 0.1 REQUIRED)
endif()

add_executable(my-experiment ../discovery-first.cc) # your script goes here
target_link_libraries(my-experiment PRIVATE resource-discovery::resource-discovery)
