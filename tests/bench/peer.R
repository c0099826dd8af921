# Times spatstat on one case, for tools/bench, and leaves the input and the answer in the folder as bare doubles.
# Usage: Rscript peer.R CASE FOLDER
suppressMessages(library(spatstat))
case <- commandArgs(TRUE)[1]
save <- function(values, name) writeBin(as.numeric(values), file.path(commandArgs(TRUE)[2], name))
to <- function(rMax) seq(0, rMax, length.out = 513)

set.seed(1)
n <- 100000
X <- switch(case, "k-isotropic" = unmark(clmfires), envelope = bei,
            ppp(runif(n), -log1p(runif(n) * expm1(-1)), square(1), check = FALSE))
lambda <- n * exp(-X$y) / -expm1(-1)
save(rbind(X$x, X$y), "points")
ring <- as.polygonal(Window(X))$bdry[[1]]
save(rbind(ring$x, ring$y), "window")

simulations <- 19
if (case == "j") spatstat.options(npixel = 512)
seconds <- system.time(answer <- switch(case,
  j = Jinhom(X, lambda, lmin = min(lambda) * (1 - 1e-15), r = to(0.006))$bord,
  "k-border" = Kinhom(X, lambda, r = to(0.05), correction = "border", renormalise = FALSE)$border,
  "k-translation" = Kinhom(X, lambda, r = to(0.02), correction = "translate", renormalise = FALSE, nlarge = Inf)$trans,
  kernel = density(X, 0.05, at = "points"),
  "k-isotropic" = Kest(X, r = to(20), correction = "isotropic", nlarge = Inf)$iso,
  envelope = {
    surface <- density(X, 60)
    envelope(X, Jinhom, sigma = 60, nsim = simulations, simulate = expression(rpoint(npoints(X), surface)), verbose = FALSE)
  }))[["elapsed"]]

if (case == "envelope") {
  # The time of one curve. The two programs draw different patterns, so the answer is the data's G at our distances.
  seconds <- seconds / (simulations + 1)
  lambda <- density(X, 60, at = "points")
  lambda <- lambda * sum(1 / lambda) / area(Window(X))
  r <- seq(0, sqrt(log(10) / (pi * min(lambda))), length.out = 101)
  answer <- Ginhom(X, lambda, lmin = min(lambda) * (1 - 1e-15), r = r)$bord
}
save(answer, "theirs")
cat(seconds, "\n")
