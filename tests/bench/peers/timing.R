# How a peer takes its input and gives its result; see peers.hpp.
read_numbers <- function() readBin("input", "double", file.size("input") / 8)

# Prints the lesser CPU time of two tries, and then the answer.
report <- function(work) {
  least <- Inf
  for (try in 1:2) {
    spent <- system.time(answer <- work())
    least <- min(least, spent[["user.self"]] + spent[["sys.self"]])
  }
  writeLines(sprintf("%.17g", c(least, answer)))
}
