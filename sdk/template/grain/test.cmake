# A Boolean model covers 1 - exp(-intensity x mean area) of the plane. A star's mean area is 2.5 sin(36 degrees) times
# the mean square radius, 433.3, so that is 0.2727. The bounds allow five standard errors.
germgrain_test_result(${PROJECT_NAME} SCENE scene.yaml COUNT 200 RESULT stars.area_fraction BETWEEN 0.2645 0.2809)
