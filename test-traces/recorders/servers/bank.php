<?php
// A savings bank: SOAP 1.1, document/literal. Each account is a file in the working folder.

const WSDL = __DIR__ . '/bank.wsdl';

function cents(string $amount): int
{
    return (int) round((float) $amount * 100);
}

function decimal(int $cents): string
{
    return sprintf('%d.%02d', intdiv($cents, 100), $cents % 100);
}

class Bank
{
    public function Open(object $request): array
    {
        if (is_file($this->file($request->accountId))) {
            throw new SoapFault('Client.Duplicate', "Account {$request->accountId} already exists");
        }
        $account = ['holder' => $request->holder, 'currency' => $request->currency ?? 'EUR', 'cents' => 0];
        return $this->save($request->accountId, $account);
    }

    public function Deposit(object $request): array
    {
        $account = $this->load($request->accountId);
        $account['cents'] += cents($request->amount);
        return $this->save($request->accountId, $account);
    }

    public function Withdraw(object $request): array
    {
        $account = $this->load($request->accountId);
        if (cents($request->amount) > $account['cents']) {
            throw new SoapFault('Client.InsufficientFunds', 'Only ' . decimal($account['cents']) . ' is available');
        }
        $account['cents'] -= cents($request->amount);
        return $this->save($request->accountId, $account);
    }

    public function Read(object $request): array
    {
        $account = $this->load($request->accountId);
        return ['accountId' => $request->accountId, 'balance' => decimal($account['cents'])] + $account;
    }

    public function Close(object $request): array
    {
        $account = $this->load($request->accountId);
        unlink($this->file($request->accountId));
        return ['accountId' => $request->accountId, 'paidOut' => decimal($account['cents'])];
    }

    private function file(string $id): string
    {
        return rawurlencode($id) . '.json';
    }

    private function load(string $id): array
    {
        if (!is_file($this->file($id))) {
            throw new SoapFault('Client.UnknownAccount', "Account $id was not found");
        }
        return json_decode(file_get_contents($this->file($id)), true);
    }

    private function save(string $id, array $account): array
    {
        file_put_contents($this->file($id), json_encode($account));
        return ['accountId' => $id, 'balance' => decimal($account['cents'])];
    }
}

if ($_SERVER['REQUEST_METHOD'] === 'GET') {
    header('Content-Type: text/xml; charset=utf-8');
    echo str_replace('//localhost/', "//{$_SERVER['HTTP_HOST']}/", file_get_contents(WSDL));
} else {
    $server = new SoapServer(WSDL);
    $server->setClass(Bank::class);
    $server->handle();
}
