# The two discs of a pair do not meet, so the picture is a Boolean model whose grains have the area 50 pi. It covers
# 1 - exp(-0.0005 x 50 pi) = 0.0755 of the plane. The bounds allow five standard errors.
germgrain_test_result(${PROJECT_NAME} SCENE scene.yaml COUNT 200 RESULT pairs.area_fraction BETWEEN 0.0732 0.0778)
