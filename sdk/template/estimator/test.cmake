# In a Boolean model of discs, a step of one pixel from the background meets a grain with the chance
# 1 - exp(-2 x radius x intensity), so the mean free path is 31.75. The bounds allow five standard errors.
germgrain_test_result(${PROJECT_NAME} SCENE scene.yaml COUNT 200 RESULT chords.free_path BETWEEN 31.2 32.3)
