# The symbols that the report defines beside a claim or an erratum. Each comes after those that its
# meaning uses.
#   pattern:   finds the symbol in a formula, where each symbol has a space before it
#   meaning:   Markdown
#   sections:  where the symbol has this meaning; all of them if left out
#   stated_in: the claim from whose statement the formulas are copied; a test compares them
- pattern: ' [nd]\b'
  meaning: The field $X$ is observed at the $n^d$ sites $(i_1/n,\dots,i_d/n)$, $1\le i_t\le n$, of the unit cube in $d$ dimensions.
- pattern: ' \\(phi|theta)'
  meaning: $\phi$ is the scale and $\theta_t$ the rate of decay along axis $t$, in the covariance (3). Where one axis is meant, its rate is $\theta$.
- pattern: ' \\tilde\{\\(phi|theta)\}'
  meaning: $\tilde\phi$ and $\tilde\theta$ are trial values of $\phi$ and $\theta$, which need not be the true ones.
- pattern: ' [wu]\b'
  meaning: $w = \theta/n$ and $u = e^{-w}$.
- pattern: ' \\tilde\{w\}'
  meaning: $\tilde w = \tilde\theta/n$.
- pattern: ' R'
  meaning: $R_{\theta,n}$ is the $n \times n$ correlation matrix of one axis, with entries $(1+\lvert i-j\rvert w)u^{\lvert i-j\rvert}$. Bars around a matrix give its determinant.
- pattern: ' R_\{[^}]*;'
  meaning: $R_{\theta,n;-i,-j}$ is $R_{\theta,n}$ without row $i$ and column $j$. A last index $m$, as in $R_{\theta,n;m}$, keeps the first $m$ rows and columns.
- pattern: ' \\tau(_(?! \w\^\*|\d\^\*)|\b(?![_^]))'
  meaning: $\tau_{-1} = (w-1)u+(1+w)u^3$, every earlier $\tau$ is zero, and $\tau_k = (1+kw)u^k-2[1+(k+1)w]u^{k+2}+[1+(k+2)w]u^{k+4}$ for $k \ge 0$.
  stated_in: step-row-reduction
- pattern: ' \\tau(_ ?\w)?\^\*'
  meaning: $\tau_k^* = (1+kw)u^k-(1+w)[1+(k+1)w]u^{k+2}$ for $k \ge 0$, as in (6).
  stated_in: eq-6
- pattern: ' \\rho_'
  meaning: $\rho_k = (1+\lvert k\rvert w)u^{\lvert k\rvert}$ is the correlation at lag $k$.
  sections: [inverse, asymptotics, fisher_information]
  stated_in: proposition-2
- pattern: ' \\hat\{\\tau\}'
  meaning: $\hat\tau_k = \rho_k-3u^2\rho_{k+2}+2u^3\rho_{k+3}$ for $k \ge -2$.
  stated_in: proposition-2
- pattern: ' \\tilde\{\\tau\}'
  meaning: $\tilde\tau_k = \rho_k-\tfrac32u\rho_{k+1}+\tfrac12u^3\rho_{k+3}$ for $k \ge -2$.
  stated_in: proposition-2
- pattern: '\( b\s*\+|\( a\s*- ?2| a \\alpha|\^2 b\b| a\+ b z'
  meaning: $a = 1-2u^2+u^4-2u^2w+2u^4w$ and $b = 2u^2-u^4+w-u^4w-1$.
  stated_in: theorem-1
- pattern: ' \\tilde\{[ab]\}'
  meaning: $\tilde a = 1-u^2-2u^2w-u^2w^2$ and $\tilde b = u^2+w+u^2w-1$.
  stated_in: theorem-1
- pattern: ' \\alpha_'
  meaning: >-
    $\alpha_1$ and $\alpha_2$ are the two roots of Theorem 1. With the other sign before the square
    root for $\alpha_2$,
    $$\alpha_1 = \frac{-(a-2\tau_{-1}u)-\sqrt{(a-2\tau_{-1}u)^2-4\tau_{-1}u(b+\tau_{-1}u)}}{2(b+\tau_{-1}u)}.$$
  stated_in: theorem-1
- pattern: ' A_\{'
  meaning: $A$ is the matrix that row operations leave. Proposition 2 lists its entries $A_{k,l}$ once row $i$ and column $j$ are deleted.
  sections: [inverse]
- pattern: ' \\tilde\{A\}'
  meaning: $\tilde A_{\theta,n;m}$ is the $m \times m$ matrix of (11), whose entry $(k,l)$ is $\tau_{l-k}$.
- pattern: ' C_\{'
  meaning: $C_{k,l}$ are the fourteen constants of Appendix B.
  sections: [inverse, asymptotics, fisher_information]
- pattern: ' (\\xi|\\tilde\{\\xi\})'
  meaning: $\xi_k$ and $\tilde\xi_k$ are the sequences of (17) and (20).
  sections: [inverse]
- pattern: ' q\^'
  meaning: $q = (2-\sqrt3)/(2+\sqrt3)$.
  sections: [asymptotics]
  stated_in: theorem-5
- pattern: ' \\tilde\{X\}'
  meaning: $\tilde X_n$ is the column of all $n^d$ observations, in lexicographic order.
- pattern: ' \\Sigma'
  meaning: $\Sigma$ is the covariance matrix of the observations, a [Kronecker product](claim:step-kronecker).
- pattern: ' S\( w'
  meaning: $S(w)$ is the [series of the linear coefficient](claim:step-linear-series).
  sections: [asymptotics]
- pattern: ' \\hat\{\\(phi|theta)\}'
  meaning: $(\hat\phi,\hat\theta)$ maximises the likelihood over all positive values.
  sections: [beyond]
- pattern: ' L_ n'
  meaning: $L_n(\phi,\theta)$ is the likelihood of the observations, given by (5).
- pattern: ' T_\{'
  meaning: $T_{\tilde\theta}$ is the statistic of Theorem 9, which estimates $\phi^d$ from a trial value $\tilde\theta$.
  sections: [estimators, beyond]
- pattern: ' \\(Omega|nu)'
  meaning: The [sieve](claim:step-sieve-estimator) $\Omega_n$ holds the multiples of $n^{-\nu}$ in a known box around the truth. $\Omega_{n,\varepsilon}$ holds its points that miss the truth by $\varepsilon$ or more in some coordinate.
  sections: [estimators, beyond]
- pattern: ' \\bar\{\\(phi|theta)\}'
  meaning: $(\bar\phi,\bar\theta)$ is a non-random point of the sieve, within $n^{-\nu}$ of the truth in each coordinate.
  sections: [estimators]
- pattern: ' \\hat\{\\phi\}(?!_)'
  meaning: $(\hat\phi,\hat\theta)$ is the most likely point of the [sieve](claim:step-sieve-estimator).
  sections: [estimators]
- pattern: ' D_ n'
  meaning: $D_n(\tilde\phi,\tilde\theta)$ is $2n^{-d}$ times the expected logarithm of $L_n(\phi,\theta)/L_n(\tilde\phi,\tilde\theta)$.
  sections: [estimators]
- pattern: ' f\('
  meaning: $f(s)=s-\log s-1$, which is mostly taken at $s=\phi^d/\tilde\phi^d$.
  sections: [estimators]
  stated_in: step-divergence-expansion
- pattern: ' [gh]\('
  meaning: >-
    With $r=\tilde\theta/\theta$,
    $g(\theta,\tilde\theta)=-4\log r-2(\tilde\theta-\theta)+h(\theta,\tilde\theta)$ and
    $h(\theta,\tilde\theta)=r^3+r-2-\frac{3\theta}4+\frac{\tilde\theta r}2+\frac{\tilde\theta r^3}4$.
  sections: [estimators]
  stated_in: step-divergence-expansion
- pattern: ' B\b'
  meaning: $B$ is the difference of expectations that (28) spells out.
  sections: [estimators]
- pattern: ' [EP]\b(?!_)'
  meaning: $E$ and $P$ are expectation and probability under the true parameters.
  sections: [fisher_information, estimators, beyond]
- pattern: ' G_'
  meaning: $G_\tau(z)$ is the generating function of $\tau_k/u^k$, as in Lemma A.1.
  sections: [determinant, inverse]
