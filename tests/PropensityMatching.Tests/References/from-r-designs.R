# The R rows of docs/from-r-or-stata.md on designs, arms and counts, whose values FromRDesignsTests holds.
# Run from the repository's root. R 4.2.2 with MatchIt 4.5.1, nnet 7.3-18 and survey 4.1-1.
suppressMessages({ library(MatchIt); library(nnet); library(survey) })
show <- function(name, ...) cat(name, format(c(...), digits = 10), "\n")
lalonde <- read.csv("data/lalonde.csv")
colon <- read.csv("data/colon.csv")
effect <- function(m) coef(lm(re78 ~ treat, match.data(m), weights = weights))[2]

show("cem", effect(matchit(treat ~ age + race + married, lalonde, method = "cem", cutpoints = list(age = c(20.5, 30.5)))))
show("exact", effect(matchit(treat ~ race + married + nodegree, lalonde, method = "exact")))
lalonde$w <- 1 + lalonde$educ %% 3
show("known", summary(svyglm(re78 ~ treat, svydesign(~1, weights = ~w, data = lalonde)))$coefficients[2, 1:2])
show("count", exp(coef(glm(educ ~ treat + offset(log(age)), quasipoisson, lalonde, epsilon = 1e-14))[2]))

colon$rx <- relevel(factor(colon$rx), "Obs")
chances <- fitted(multinom(rx ~ sex + age + node4, colon, reltol = 1e-15, maxit = 1000, trace = FALSE))
show("arms", coef(lm(status ~ rx, colon, weights = 1 / chances[cbind(seq_len(nrow(colon)), as.integer(colon$rx))]))[-1])
