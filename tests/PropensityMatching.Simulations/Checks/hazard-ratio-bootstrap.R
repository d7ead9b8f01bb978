# The naive bootstrap after 1:1 matching (strong overlap, no effect, censoring on (0, 1)), without the library.
library(survival)
set.seed(1)
size <- 1000

draw <- function() {
  x <- matrix(rexp(size * 6), size)
  rate <- 2 * rowSums(x) + 6
  hazard <- rexp(size)
  event <- 6 / rate
  for (step in 1:50) event <- event - (6 * log1p(2 * event) - rate * event + hazard) / (12 / (1 + 2 * event) - rate)
  censoring <- runif(size)
  cbind(treated = rbinom(size, 1, plogis(-3 + rowSums(x) / 2)), time = pmin(event, censoring), event < censoring, x)
}

nearest <- function(receivers, donors, score) {
  donors <- donors[order(score[donors])]
  donors[findInterval(score[receivers], (head(score[donors], -1) + score[donors][-1]) / 2) + 1]
}

estimate <- function(data) {
  score <- glm.fit(cbind(1, data[, 4:9]), data[, 1], family = binomial())$fitted.values
  treated <- which(data[, 1] == 1)
  controls <- which(data[, 1] == 0)
  uses <- tabulate(c(nearest(treated, controls, score), nearest(controls, treated, score)), size)
  coxph.fit(
    data[, 1, drop = FALSE], Surv(data[, 2], data[, 3]), NULL, NULL, NULL, coxph.control(), 1 + uses, "breslow", NULL
  )$coefficients
}

variances <- replicate(60, {
  data <- draw()
  var(replicate(50, estimate(data[sample(size, replace = TRUE), ])))
})
cat("Mean bootstrap variance x 1000:", 1000 * mean(variances), "+-", 1000 * sd(variances) / sqrt(60), "\n")
