cmake_minimum_required(VERSION 3.20)
project(melody LANGUAGES C)

find_package(gomax 0.1 REQUIRED)

add_executable(melody melody.c)
target_link_libraries(melody PRIVATE gomax::shared)

add_executable(melody-static melody.c)
target_link_libraries(melody-static PRIVATE gomax::static)
