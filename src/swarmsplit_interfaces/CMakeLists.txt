cmake_minimum_required(VERSION 3.20)
project(swarmsplit_interfaces)

find_package(ament_cmake REQUIRED)
find_package(rosidl_default_generators REQUIRED)
find_package(service_msgs REQUIRED)

# The ROS wheels on PyPI export include folders that they do not ship, which CMake refuses.
# A ROS installation has them all, and is left as it is.
get_directory_property(imported IMPORTED_TARGETS)
list(FILTER imported INCLUDE REGEX "__rosidl_generator_py$")
foreach(target IN LISTS imported)
  get_target_property(folders ${target} INTERFACE_INCLUDE_DIRECTORIES)
  set(present "")
  foreach(folder IN LISTS folders)
    if(EXISTS "${folder}")
      list(APPEND present "${folder}")
    endif()
  endforeach()
  set_target_properties(${target} PROPERTIES INTERFACE_INCLUDE_DIRECTORIES "${present}")
endforeach()

file(GLOB definitions RELATIVE "${CMAKE_CURRENT_SOURCE_DIR}" CONFIGURE_DEPENDS msg/*.msg srv/*.srv)
rosidl_generate_interfaces(${PROJECT_NAME} ${definitions})

# Off by default, as nothing promises that every ROS release generates code that allows it.
option(QUICK_BUILD "Compile C++ libraries as one file each, which reads the headers once" OFF)
foreach(support IN ITEMS cpp fastrtps_c fastrtps_cpp)
  set(library ${PROJECT_NAME}__rosidl_typesupport_${support})
  if(QUICK_BUILD AND TARGET ${library})
    set_target_properties(${library} PROPERTIES UNITY_BUILD ON UNITY_BUILD_BATCH_SIZE 0)
  endif()
endforeach()

ament_export_dependencies(rosidl_default_runtime)
ament_package()
