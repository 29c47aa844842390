"""Rock, paper, scissors, where a win with the rock pays double."""

from exactlp.models import zero_sum_game

game = zero_sum_game(
    {
        "rock": {"rock": 0, "paper": -1, "scissors": 2},
        "paper": {"rock": 1, "paper": 0, "scissors": -1},
        "scissors": {"rock": -2, "paper": 1, "scissors": 0},
    }
)
print("value:", game.value)
for move, chance in game.row_strategy.items():
    print(f"  {move}: {chance} for the row player, {game.column_strategy[move]} for the other")
