"""Draws the paper's optimum against its 1-Packet and 2-Packet systems, into aoi-against-mu.png."""

import matplotlib.pyplot as plt
import numpy as np

import twoway_aoi as aoi

rates = np.linspace(0.1, 0.9, 9)
figure, axes = plt.subplots(figsize=(6, 4), layout="constrained")
for policy, style in [("one-packet", "^:"), ("two-packet", "s--"), ("optimal", "o-")]:
    ages = [aoi.solve(aoi.System(gamma=0.7, mu=mu), policy).average_aoi for mu in rates]
    axes.semilogy(rates, ages, style, label=policy, markersize=4)
axes.set(xlabel="Forward rate μ", ylabel="Average AoI (slots)", title="The best policy of each system, at γ = 0.7")
axes.set_yticks([2, 3, 5, 10, 20], ["2", "3", "5", "10", "20"])
axes.tick_params(which="minor", labelleft=False)
axes.legend(frameon=False)
figure.savefig("aoi-against-mu.png", dpi=150)
