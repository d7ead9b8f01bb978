# AIPW with nothing done about a negative augmented risk set. Such a set puts poles in the estimating equation, and a
# search for a change of sign stops at a pole as readily as at a root.
bracketed_aipw <- function(data, model) {
  regressors <- regressors_of(data, model)
  score <- score_of(regressors, data$treated)
  covariates <- cbind(data$treated, regressors[, -1])
  slopes <- survival::coxph.fit(
    covariates, survival::Surv(data$time, data$status), NULL, NULL, NULL, survival::coxph.control(), NULL, "breslow",
    NULL, resid = FALSE)$coefficients
  risks <- c(exp(covariates %*% slopes))
  hazard <- cumsum(data$status / at_risk(risks))
  events <- which(data$status == 1)
  arms <- lapply(0:1, function(arm) {
    own <- data$treated == arm
    weights <- own / (if (arm == 1) score else 1 - score)
    uncensored <- cumprod(1 - own * (1 - data$status) / pmax(1, at_risk(own)))[events]
    knots <- seq(0, 1, length.out = 30)^3 * max(hazard)
    survival <- exp(-outer(risks * exp(slopes[1] * (arm - data$treated)), knots))
    survivors <- spline(knots, crossprod(survival, 1 - weights), xout = c(0, hazard[events]))$y
    list(
      at_risk = at_risk(weights)[events] + uncensored * head(survivors, -1),
      events = weights[events] - uncensored * diff(survivors))
  })
  equation <- function(effect) {
    share <- 1 / (1 + arms[[1]]$at_risk / (exp(effect) * arms[[2]]$at_risk))
    sum(arms[[2]]$events - share * (arms[[1]]$events + arms[[2]]$events), na.rm = TRUE)
  }
  if (equation(-10) * equation(10) < 0) uniroot(equation, c(-10, 10))$root else NA
}
