// Command vmdriver runs contract calls on the real CosmWasm VM: one JSON request a line in, one answer a line out.
package main

import (
	"encoding/json"
	"errors"
	"io"
	"log"
	"os"

	"github.com/CosmWasm/wasmd/x/wasm/keeper"
	wasmtypes "github.com/CosmWasm/wasmd/x/wasm/types"
	wasmvm "github.com/CosmWasm/wasmvm/v3"
	"github.com/CosmWasm/wasmvm/v3/types"
	sdk "github.com/cosmos/cosmos-sdk/types"
)

// A request either uploads Wasm or calls an entry point.
type request struct {
	Wasm     []byte
	Checksum []byte
	// Calls with the same Store share their storage.
	Store    string
	Entry    string
	Env      types.Env
	Info     types.MessageInfo
	Migrate  types.MigrateInfo
	Msg      []byte
	GasLimit uint64
}

type answer struct {
	Checksum []byte `json:"checksum,omitempty"`
	// The contract's result, as Go decoded it.
	Result any    `json:"result,omitempty"`
	Error  string `json:"error,omitempty"`
	VMGas  uint64 `json:"vmGas"`
	// What storage and queries charged to the SDK's meter.
	Gas    uint64  `json:"gas"`
	Writes []write `json:"writes"`
}

const memoryLimitMiB, cacheMiB = 32, 200

func call(vm *wasmvm.VM, contracts storage, r request) (a answer) {
	state := contracts.begin(r.Store, r.GasLimit)
	store, querier := state.contractStore(), fixedQuerier{state.meter}
	meter := keeper.NewMultipliedGasMeter(state.meter, register)
	limit := register.ToWasmVMGas(r.GasLimit)
	perByte := types.UFraction{Numerator: wasmtypes.DefaultGasMultiplier, Denominator: 1}

	var result *types.ContractResult
	var err error
	switch r.Entry {
	case "instantiate":
		result, a.VMGas, err = vm.Instantiate(r.Checksum, r.Env, r.Info, r.Msg, store, api, querier, meter, limit, perByte)
	case "execute":
		result, a.VMGas, err = vm.Execute(r.Checksum, r.Env, r.Info, r.Msg, store, api, querier, meter, limit, perByte)
	case "migrate":
		result, a.VMGas, err = vm.MigrateWithInfo(r.Checksum, r.Env, r.Msg, r.Migrate, store, api, querier, meter, limit, perByte)
	case "reply":
		var reply types.Reply
		if err = json.Unmarshal(r.Msg, &reply); err == nil {
			result, a.VMGas, err = vm.Reply(r.Checksum, r.Env, reply, store, api, querier, meter, limit, perByte)
		}
	case "query":
		a.Result, a.VMGas, err = vm.Query(r.Checksum, r.Env, r.Msg, store, api, querier, meter, limit, perByte)
	default:
		log.Fatalf("unknown entry point %q", r.Entry)
	}
	a.Gas, a.Writes = state.meter.GasConsumed(), state.writes
	if err != nil {
		a.Result, a.Error = nil, err.Error()
	} else if result != nil {
		a.Result = result
		if result.Err == "" {
			state.commit()
		}
	}
	return a
}

func main() {
	config := sdk.GetConfig()
	config.SetBech32PrefixForAccount("wasm", "wasmpub")
	config.SetAddressVerifier(wasmtypes.VerifyAddressLen())
	vm, err := wasmvm.NewVM(os.Args[1], keeper.BuiltInCapabilities(), memoryLimitMiB, false, cacheMiB)
	if err != nil {
		log.Fatal(err)
	}
	defer vm.Cleanup()

	contracts := storage{}
	in, out := json.NewDecoder(os.Stdin), json.NewEncoder(os.Stdout)
	for {
		var r request
		if err := in.Decode(&r); errors.Is(err, io.EOF) {
			return
		} else if err != nil {
			log.Fatal(err)
		}
		var a answer
		if r.Entry != "" {
			a = call(vm, contracts, r)
		} else if a.Checksum, _, err = vm.StoreCode(r.Wasm, ^uint64(0)); err != nil {
			a.Error = err.Error()
		}
		if err := out.Encode(a); err != nil {
			log.Fatal(err)
		}
	}
}
