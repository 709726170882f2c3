# matern.R SIDE INTENSITY DISTANCE: the number of germs of Matérn's second process in a square.
# spatstat's rMaternII needs memory for all pairs of proposals, so this thins by its search for close pairs.
source(file.path(dirname(sub("--file=", "", grep("^--file=", commandArgs(), value = TRUE))), "timing.R"))
suppressMessages(library(spatstat.random))
spatstat.options(huge.npoints = 1e9)

numbers <- as.numeric(commandArgs(trailingOnly = TRUE))
window <- square(numbers[1])
set.seed(1)

report(function() {
  proposals <- rpoispp(numbers[2], win = square(c(-numbers[3], numbers[1] + numbers[3])))
  close <- closepairs(proposals, numbers[3], twice = FALSE, what = "indices")
  # Proposals come in random order, so the index serves as the time of birth.
  npoints(proposals[-unique(pmax(close$i, close$j))][window])
})
