# The inferred design of Wang et al., and the matching estimator. Rows are kept in order of time.
size <- 1000

draw <- function(effect, overlap) {
  selection <- switch(overlap, strong = c(-3, 0.5), medium = c(-4.5, 0.75), weak = c(-5, 1), perfect = c(0, 0))
  x <- matrix(rexp(size * 6), size)
  treated <- rbinom(size, 1, plogis(selection[1] + selection[2] * rowSums(x)))
  rate <- 2 * rowSums(x) + (if (effect < 0) 15 else 6) * exp(effect * treated)
  hazard <- rexp(size)
  event <- 6 / rate
  for (step in 1:30) event <- event - (6 * log1p(2 * event) - rate * event + hazard) / (12 / (1 + 2 * event) - rate)
  censoring <- runif(size, 0, if (effect < 0 && overlap != "perfect") 0.5 else 1)
  time <- pmin(event, censoring)
  rows_of(list(x = x, treated = treated, time = time, status = as.numeric(event < censoring)), order(time))
}

rows_of <- function(data, rows) {
  list(x = data$x[rows, ], treated = data$treated[rows], time = data$time[rows], status = data$status[rows])
}

resample <- function(data) rows_of(data, sort(sample(size, replace = TRUE)))

arms_of <- function(data) split(1:size, data$treated)

regressors_of <- function(data, model) cbind(1, if (model == "right") data$x else data$x^2)

score_of <- function(regressors, treated) {
  suppressWarnings(glm.fit(regressors, treated, family = binomial(), control = list(epsilon = 1e-5)))$fitted.values
}

# For each arm, every row's nearest rows in it. A row is the first of its own.
neighbours_of <- function(data, points, count) lapply(arms_of(data), function(arm) {
  matrix(arm[FNN::get.knnx(as.matrix(points)[arm, , drop = FALSE], as.matrix(points), count)$nn.index], size)
})

match_shares <- function(data, neighbours, matches) {
  arms <- arms_of(data)
  tabulate(c(neighbours[[1]][arms[[2]], 1:matches], neighbours[[2]][arms[[1]], 1:matches]), size) / matches
}

at_risk <- function(weights) rev(cumsum(rev(weights)))

# Cox on treatment alone. A row's influence is its unweighted score residual over the information.
cox <- function(data, weights) {
  treated <- data$treated
  risk_sets <- cbind(at_risk(weights * (1 - treated)), at_risk(weights * treated))
  events <- weights * data$status
  estimate <- 0
  for (step in 1:6) {
    total <- risk_sets[, 1] + exp(estimate) * risk_sets[, 2]
    share <- 1 - risk_sets[, 1] / total
    information <- sum(events * share * (1 - share))
    estimate <- estimate + sum(events * (treated - share)) / information
  }
  expected <- exp(estimate * treated) * (treated * cumsum(events / total) - cumsum(share * events / total))
  list(estimate = estimate, influence = (data$status * (treated - share) - expected) / information)
}
