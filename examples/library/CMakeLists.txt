cmake_minimum_required(VERSION 3.22)
project(leantwin_example LANGUAGES C CXX)

find_package(leantwin 0.1 REQUIRED)

add_executable(queries queries.cpp)
target_link_libraries(queries PRIVATE leantwin::leantwin)

add_executable(fuzz-my-kernel main.c my_kernel.cpp)
target_link_libraries(fuzz-my-kernel PRIVATE leantwin::leantwin)
