# The R rows of docs/from-r-or-stata.md, whose values FromRTests holds. Run from the repository's root.
# R 4.5.3 with MatchIt 4.7.2, optmatch 0.10.8, Matching 4.10-15, survival 3.8-12 and survey 4.5.
suppressMessages({ library(MatchIt); library(Matching); library(survival); library(survey) })
show <- function(name, ...) cat(name, format(c(...), digits = 10), "\n")
lalonde <- read.csv("data/lalonde.csv")
rotterdam <- read.csv("data/rotterdam.csv")
nhanes <- read.csv("data/nhanes.csv")
training <- treat ~ age + educ + race + married + nodegree + re74 + re75
hormone <- hormon ~ age + meno + size + grade + nodes + pgr + er + chemo

show("rows", nrow(rotterdam), nrow(subset(rotterdam, age > 50)), nrow(na.omit(nhanes)))
show("probit", fitted(glm(training, binomial("probit"), lalonde, epsilon = 1e-14))[1:2])

# Without rows that repeat another's covariates, no scores tie, and greedy pairs are unique.
distinct <- rotterdam[!duplicated(rotterdam[all.vars(hormone)[-1]]), ]
matched <- function(name, ..., formula = hormone, data = rotterdam) {
  m <- matchit(formula, data, ...)
  show(name, coef(lm(dtime ~ hormon, data, weights = m$weights))[2], sum(m$weights > 0))
  invisible(m)
}
m <- matched("nearest", method = "nearest", data = distinct)
show("summary: age, chemo", summary(m)$sum.matched[c("age", "chemo"), "Std. Mean Diff."])
show("match.data, get_matches", nrow(match.data(m, data = distinct)), nrow(get_matches(m, data = distinct)))
pairs <- match.data(m, data = distinct)
show("clustered by pair", sqrt(coxph(Surv(dtime, death) ~ hormon, pairs, cluster = subclass, ties = "breslow")$var))
show("not clustered", sqrt(coxph(Surv(dtime, death) ~ hormon, pairs, robust = TRUE, ties = "breslow")$var))
matched("caliper", link = "linear.logit", caliper = 0.2, exact = ~meno, data = distinct)
matched("subclass", method = "subclass", subclass = 10)
score <- fitted(glm(hormone, binomial, rotterdam, epsilon = 1e-14))
matched("distance", distance = m$distance, data = distinct)
matched("mahalanobis", formula = hormon ~ age + nodes + pgr + er, distance = "mahalanobis", replace = TRUE)
m <- matched("optimal", method = "optimal", ratio = 2, tol = 1e-9)
show("its total distance", sum(abs(m$distance[rownames(m$match.matrix)] - m$distance[m$match.matrix])))

with(rotterdam, {
  five <- Match(dtime, hormon, score, M = 5, estimand = "ATT", distance.tolerance = 0)
  show("Match", five$est, five$se, Match(dtime, hormon, score, M = 5, estimand = "ATT")$est)
  show("Match, Weight = 2", Match(dtime, hormon, cbind(age, nodes, pgr, er), Weight = 2, distance.tolerance = 0)$est)
})

rotterdam$w <- ifelse(rotterdam$hormon == 1, 1 / score, 1 / (1 - score))
overlap <- svyglm(dtime ~ hormon, svydesign(~1, weights = ifelse(rotterdam$hormon == 1, 1 - score, score), data = rotterdam))
show("ATO", coef(overlap)[2], SE(overlap)[2])
cox <- coxph(Surv(dtime, death) ~ hormon, rotterdam, weights = w, robust = TRUE)
show("coxph", coef(cox), sqrt(cox$var))
curves <- summary(survfit(Surv(dtime, death) ~ hormon, rotterdam, weights = w, robust = TRUE), times = 1826)
show("survfit: control, treated", curves$surv, curves$std.err, curves$lower, curves$upper)
means <- summary(survfit(Surv(dtime, death) ~ hormon, rotterdam), rmean = 3652)$table
show("rmean", diff(means[, "rmean"]), sqrt(sum(means[, "se(rmean)"]^2)))

nhanes$woman <- nhanes$RIAGENDR - 1
difference <- function(name, design) {
  fit <- svyglm(HI_CHOL ~ woman, design)
  show(name, coef(fit)[2], SE(fit)[2], df.residual(fit))
}
declare <- function(data) svydesign(~SDMVPSU, strata = ~SDMVSTRA, weights = ~WTMEC2YR, nest = TRUE, data = data)
difference("svydesign", declare(nhanes))
difference("subset", subset(declare(nhanes), race == 4))
difference("JKn", as.svrepdesign(declare(nhanes), type = "JKn", mse = TRUE))
options(survey.lonely.psu = "adjust")
difference("lonely", declare(subset(nhanes, SDMVSTRA != 83 | SDMVPSU == 1)))
