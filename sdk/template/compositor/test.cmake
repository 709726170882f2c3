# Each square holds two quarter circles with two edges each, so the boundary's length in unit area is pi / side = 0.1282.
# The bounds allow 1% for measuring it on pixels.
germgrain_test_result(${PROJECT_NAME} SCENE scene.yaml COUNT 8 RESULT paths.boundary_length BETWEEN 0.1269 0.1295)
