<?php
// Loyalty cards: SOAP 1.1, rpc/encoded, no WSDL. Every call returns the same structure, with a result code.

class Loyalty
{
    public function enrol(string $ref, string $cardNo, string $name, string $pin): object
    {
        if ($name === '') {
            return $this->result($ref, 10, 'Name must be given');
        }
        if (is_file($this->file($cardNo))) {
            return $this->result($ref, 11, "Card $cardNo is in use");
        }
        $card = (object) ['name' => $name, 'pin' => $pin, 'points' => 0, 'visits' => 0, 'tier' => 'BRONZE', 'blocked' => false];
        file_put_contents($this->file($cardNo), json_encode($card));
        return $this->result($ref);
    }

    public function earn(string $ref, string $card, int $points): object
    {
        return $this->withCard($ref, $card, function (object $card) use ($ref, $points) {
            if ($card->blocked) {
                return $this->result($ref, 30, 'Card is blocked');
            }
            $card->points += $points;
            $card->visits++;
            return $this->result($ref);
        });
    }

    public function redeem(string $ref, string $card, string $pin, int $points): object
    {
        return $this->withCard($ref, $card, function (object $card) use ($ref, $pin, $points) {
            if ($card->blocked) {
                return $this->result($ref, 30, 'Card is blocked');
            }
            if ($pin !== $card->pin) {
                return $this->result($ref, 31, 'Wrong PIN');
            }
            if ($points > $card->points) {
                return $this->result($ref, 32, "Cannot redeem $points points");
            }
            $card->points -= $points;
            return $this->result($ref, value: $card->points);
        });
    }

    public function getPoints(string $ref, string $card): object
    {
        return $this->withCard($ref, $card, fn (object $card) => $this->result($ref, value: $card->points));
    }

    public function describe(string $ref, string $card): object
    {
        $text = fn (object $card) => "{$card->name} ({$card->tier}), {$card->visits} visits";
        return $this->withCard($ref, $card, fn (object $card) => $this->result($ref, value: $text($card)));
    }

    /** Returns the tier that the card had. */
    public function setTier(string $ref, string $card, string $tier): object
    {
        return $this->withCard($ref, $card, function (object $card) use ($ref, $tier) {
            [$previous, $card->tier] = [$card->tier, $tier];
            return $this->result($ref, value: $previous);
        });
    }

    public function block(string $ref, string $card): object
    {
        return $this->setBlocked($ref, $card, true);
    }

    public function unblock(string $ref, string $card): object
    {
        return $this->setBlocked($ref, $card, false);
    }

    public function replaceCard(string $ref, string $lostCard, string $newCard): object
    {
        $result = $this->withCard($ref, $lostCard, fn () => is_file($this->file($newCard))
            ? $this->result($ref, 11, "Card $newCard is in use")
            : $this->result($ref, value: $newCard));
        if ($result->code === 0) {
            rename($this->file($lostCard), $this->file($newCard));
        }
        return $result;
    }

    public function leave(string $ref, string $card): object
    {
        $result = $this->withCard($ref, $card, fn (object $card) => $card->points === 0
            ? $this->result($ref)
            : $this->result($ref, 33, "{$card->points} points are left"));
        if ($result->code === 0) {
            unlink($this->file($card));
        }
        return $result;
    }

    private function setBlocked(string $ref, string $number, bool $blocked): object
    {
        return $this->withCard($ref, $number, function (object $card) use ($ref, $blocked) {
            if ($card->blocked === $blocked) {
                return $this->result($ref, 34, 'Nothing to do');
            }
            $card->blocked = $blocked;
            return $this->result($ref);
        });
    }

    private function withCard(string $ref, string $number, callable $action): object
    {
        if (!is_file($this->file($number))) {
            return $this->result($ref, 20, "Unknown card $number");
        }
        $card = json_decode(file_get_contents($this->file($number)));
        $result = $action($card);
        file_put_contents($this->file($number), json_encode($card));
        return $result;
    }

    private function result(string $ref, int $code = 0, string $message = 'OK', string $value = ''): object
    {
        return (object) compact('ref', 'code', 'message', 'value');
    }

    private function file(string $number): string
    {
        return rawurlencode($number) . '.json';
    }
}

$server = new SoapServer(null, ['uri' => 'urn:example:loyalty']);
$server->setClass(Loyalty::class);
$server->handle();
