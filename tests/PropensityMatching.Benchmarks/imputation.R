# Usage: Rscript imputation.R CSV
# Writes 10,000 rows of 20 columns with gaps, imputes them 20 times with mice, and prints the seconds that took and the
# pooled coefficient of the treatment with its standard error.
suppressMessages(library(mice))
set.seed(1)
rows <- 10000
x <- matrix(rnorm(rows * 18), rows) + rnorm(rows) / 2
d <- data.frame(x[, 1:14])
names(d) <- paste0("x", 1:14)
for (j in 15:17) d[[paste0("x", j)]] <- factor(ifelse(x[, j] > 0.3, "yes", "no"))
d$x18 <- cut(x[, 18], c(-Inf, -0.5, 0.5, Inf), c("low", "middle", "high"))
d$treated <- rbinom(rows, 1, plogis(-0.5 + (x[, 1] + x[, 2]) / 2))
d$y <- (x[, 1] + x[, 2] + x[, 3] + x[, 15]) / 2 + d$treated + rnorm(rows)

# Seven numbers, two flags and the factor lose about 15% of their values, more where y is high.
for (j in c(1:7, 15, 16, 18)) d[runif(rows) < plogis(-2 + 0.3 * d$y), j] <- NA
write.csv(d, commandArgs(TRUE)[1], row.names = FALSE)

seconds <- system.time(completed <- mice(d, m = 20, maxit = 5, printFlag = FALSE))[["elapsed"]]
pooled <- summary(pool(lapply(complete(completed, "all"), function(one) lm(y ~ ., one))))
cat(seconds, unlist(pooled[pooled$term == "treated", c("estimate", "std.error")]), "\n")
