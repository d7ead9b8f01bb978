# Prints the seconds that nnet::multinom takes for the score of several arms, and the first arm's weighted mean.
rows <- data.table::fread(commandArgs(TRUE)[1], data.table = FALSE)
seconds <- system.time(
  score <- nnet::multinom(reformulate(paste0("x", 1:10), "factor(arm)"), rows, trace = FALSE)
)[["elapsed"]]
first <- rows$arm == 0
cat(seconds, weighted.mean(rows$y[first], 1 / fitted(score)[first, 1]), "\n")
