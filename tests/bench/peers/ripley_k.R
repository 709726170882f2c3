# ripley_k.R SIDE REACH RADII CORRECTION: K at evenly spaced radii from 0. The input is all x, then all y.
source(file.path(dirname(sub("--file=", "", grep("^--file=", commandArgs(), value = TRUE))), "timing.R"))
suppressMessages(library(spatstat.explore))

words <- commandArgs(trailingOnly = TRUE)
places <- matrix(read_numbers(), ncol = 2)
pattern <- ppp(places[, 1], places[, 2], window = square(as.numeric(words[1])))
radii <- seq(0, as.numeric(words[2]), length.out = as.integer(words[3]))

# Unless nlarge is raised, Kest gives only the border correction for more than 3,000 points.
report(function() with(Kest(pattern, r = radii, correction = words[4], nlarge = Inf), .y))
