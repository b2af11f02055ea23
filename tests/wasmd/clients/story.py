"""story.py REST_URL CHAIN_ID WASM_FILE RECIPIENT, with a mnemonic on standard input: what cosmpy sees, as JSON."""

import json
import sys

from cosmpy.aerial.client import LedgerClient, NetworkConfig
from cosmpy.aerial.contract import LedgerContract
from cosmpy.aerial.exceptions import NotFoundError
from cosmpy.aerial.wallet import LocalWallet
from cosmpy.crypto.address import Address

url, chain_id, wasm_file, recipient = sys.argv[1:]
client = LedgerClient(NetworkConfig(chain_id, 0.025, "uusd", "stake", f"rest+{url}"), query_interval_secs=0.1)
wallet = LocalWallet.from_mnemonic(sys.stdin.read(), prefix="wasm")
owner = str(wallet.address())
seen = {}


def note(name, tx):
    response = tx.wait_to_complete().response
    seen[name] = [response.code, response.gas_wanted, response.gas_used, sorted(response.events)]


note("send", client.send_tokens(Address(recipient), 7, "uatom", wallet, memo="é"))
token = LedgerContract(wasm_file, client)
start = {"name": "Gold", "symbol": "GOLD", "decimals": 0, "initial_balances": [{"address": owner, "amount": "90"}]}
token.deploy(start, wallet, label="gold")
note("execute", token.execute({"transfer": {"recipient": recipient, "amount": "40"}}, wallet))
seen["contract"] = [token.code_id, str(token.address)]
seen["tokens"] = token.query({"balance": {"address": recipient}})
seen["balance"] = client.query_bank_balance(Address(recipient), "uatom")
seen["balances"] = [[coin.amount, coin.denom] for coin in client.query_bank_all_balances(wallet.address())]
seen["sequence"] = client.query_account(wallet.address()).sequence
seen["chain"] = [client.query_chain_id(), client.query_height() > 1]
try:
    token.execute({"burn": {"amount": "51"}}, wallet)
except RuntimeError as error:
    seen["refusal"] = "Cannot Sub with" in str(error)
try:
    client.query_tx("AB" * 32)
except NotFoundError:
    seen["unknown"] = "not found"
print(json.dumps(seen))
